"""Units, time scales, frames, and the expressions that combine them."""
