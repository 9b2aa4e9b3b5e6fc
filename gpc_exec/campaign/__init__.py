"""Monte Carlo campaigns: many dispersed cases of one scenario, flown on Dask."""
