"""From structure to time: distortions, repair, copulas, importance, shocks, estimation."""
