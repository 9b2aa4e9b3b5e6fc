"""The forces and the axes that navigation, the predictor, targeting and guidance share."""
