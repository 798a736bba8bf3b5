"""ITU-R propagation models, one module for each recommendation. `path` chains them."""

from sgdc_core.propagation.p618 import rain_attenuation_db

__all__ = ["rain_attenuation_db"]
