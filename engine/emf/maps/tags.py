"""The former place of `raster_tags`."""

from ...raster_tags import *  # noqa: F403
