import os

from hypothesis import HealthCheck, settings

# A fault in rcdsl must fail a test with its traceback, not pass as exit status 2.
os.environ["RCDSL_DEBUG"] = "1"

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
