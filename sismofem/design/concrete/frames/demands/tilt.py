"""The tilt of the whole building on beams, EN 1992-1-1 5.2(8). Columns take it as an eccentricity."""

from .stations import StationForces, Stations


def with_tilt(loading: StationForces, stations: Stations) -> StationForces:
    """Either way, in the combinations without an earthquake."""
    job = stations.spans.job
    spread = loading.spread.copy()
    spread[~job.forces.seismic] += job.tilt.effects(stations.forces)[stations.slots]
    return loading._replace(spread=spread)
