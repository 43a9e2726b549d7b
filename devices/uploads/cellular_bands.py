"""The cellular bands' channel numbers and frequencies, from the 3GPP specifications."""

from typing import NamedTuple


class Raster(NamedTuple):
    """A run of evenly spaced uplink channels, from `first` at `first_mhz` to `last`.

    `first_downlink` is the downlink's number for the same channel, where the downlink has numbers of its own.
    """

    first: int
    last: int
    first_mhz: float
    step_mhz: float
    first_downlink: int | None = None

    def uplink_mhz(self, number: int) -> float | None:
        """Return the frequency of an uplink channel number, or None if it is not one of these."""
        if not self.first <= number <= self.last:
            return None
        return round(self.first_mhz + self.step_mhz * (number - self.first), 3)

    def paired_mhz(self, downlink_number: int) -> float | None:
        """Return the uplink frequency that is paired with a downlink channel number, or None."""
        if self.first_downlink is None:
            return None
        return self.uplink_mhz(downlink_number - self.first_downlink + self.first)


# ARFCN (TS 45.005). GSM 900's numbers wrap round: its extension, below channel 0, ends at 1023.
GSM = {
    850: (Raster(128, 251, 824.2, 0.2),),
    900: (Raster(0, 124, 890.0, 0.2), Raster(955, 1023, 876.2, 0.2)),
    1800: (Raster(512, 885, 1710.2, 0.2),),
    1900: (Raster(512, 810, 1850.2, 0.2),),
}

# UARFCN (TS 25.101), without the additional channels that lie between these.
WCDMA = {
    1: (Raster(9612, 9888, 1922.4, 0.2, 10562),),
    2: (Raster(9262, 9538, 1852.4, 0.2, 9662),),
    3: (Raster(937, 1288, 1712.4, 0.2, 1162),),
    4: (Raster(1312, 1513, 1712.4, 0.2, 1537),),
    5: (Raster(4132, 4233, 826.4, 0.2, 4357),),
    6: (Raster(4162, 4188, 832.4, 0.2, 4387),),
    7: (Raster(2012, 2338, 2502.4, 0.2, 2237),),
    8: (Raster(2712, 2863, 882.4, 0.2, 2937),),
    9: (Raster(8762, 8912, 1752.4, 0.2, 9237),),
    19: (Raster(312, 363, 832.4, 0.2, 712),),
}

# The uplink's edges in MHz, then the downlink's lower edge, or None in a TDD band (TS 36.101, 38.101-1 and 38.101-2).
# LTE and NR share a band's number and edges.
EDGES_MHZ: dict[int, tuple[float, float, float | None]] = {
    1: (1920, 1980, 2110),
    2: (1850, 1910, 1930),
    3: (1710, 1785, 1805),
    4: (1710, 1755, 2110),
    5: (824, 849, 869),
    7: (2500, 2570, 2620),
    8: (880, 915, 925),
    12: (699, 716, 729),
    13: (777, 787, 746),
    14: (788, 798, 758),
    17: (704, 716, 734),
    18: (815, 830, 860),
    19: (830, 845, 875),
    20: (832, 862, 791),
    24: (1626.5, 1660.5, 1525),
    25: (1850, 1915, 1930),
    26: (814, 849, 859),
    28: (703, 748, 758),
    30: (2305, 2315, 2350),
    34: (2010, 2025, None),
    38: (2570, 2620, None),
    39: (1880, 1920, None),
    40: (2300, 2400, None),
    41: (2496, 2690, None),
    42: (3400, 3600, None),
    43: (3600, 3800, None),
    48: (3550, 3700, None),
    53: (2483.5, 2495, None),
    65: (1920, 2010, 2110),
    66: (1710, 1780, 2110),
    70: (1695, 1710, 1995),
    71: (663, 698, 617),
    77: (3300, 4200, None),
    78: (3300, 3800, None),
    79: (4400, 5000, None),
    85: (698, 716, 728),
    257: (26500, 29500, None),
    258: (24250, 27500, None),
    259: (39500, 43500, None),
    260: (37000, 40000, None),
    261: (27500, 28350, None),
}

# Each LTE band's first uplink and downlink EARFCN (TS 36.101). A TDD band has one set of numbers.
_FIRST_EARFCN = {
    1: (18000, 0),
    2: (18600, 600),
    3: (19200, 1200),
    4: (19950, 1950),
    5: (20400, 2400),
    7: (20750, 2750),
    8: (21450, 3450),
    12: (23010, 5010),
    13: (23180, 5180),
    14: (23280, 5280),
    17: (23730, 5730),
    18: (23850, 5850),
    19: (24000, 6000),
    20: (24150, 6150),
    24: (25700, 7700),
    25: (26040, 8040),
    26: (26690, 8690),
    28: (27210, 9210),
    30: (27660, 9770),
    34: (36200, None),
    38: (37750, None),
    39: (38250, None),
    40: (38650, None),
    41: (39650, None),
    42: (41590, None),
    43: (43590, None),
    48: (55240, None),
    65: (131072, 65536),
    66: (131972, 66436),
    70: (132972, 68336),
    71: (133122, 68586),
}
LTE = {
    band: (Raster(first, first + round(10 * (high_mhz - low_mhz)) - 1, low_mhz, 0.1, first_downlink),)
    for band, (first, first_downlink) in _FIRST_EARFCN.items()
    for low_mhz, high_mhz, _ in [EDGES_MHZ[band]]
}

# NR-ARFCN (TS 38.104): one numbering for all bands and both directions.
NR = (
    Raster(0, 599_999, 0, 0.005),
    Raster(600_000, 2_016_666, 3000, 0.015),
    Raster(2_016_667, 3_279_165, 24250.08, 0.06),
)
