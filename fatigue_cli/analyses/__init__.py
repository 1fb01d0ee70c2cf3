"""One file a job: joins inputs, methods and results."""
