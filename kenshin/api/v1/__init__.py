"""`/api/v1/`, one module for each subject. Every module here is loaded, so a new one needs no line anywhere else."""
