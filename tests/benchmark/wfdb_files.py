"""Reads WFDB annotations by other means than the program's own."""
import struct
from pathlib import Path
from typing import NamedTuple

SYMBOLS = ' NLRaVFJASEj/Q~ | sT*D"=pB^t+u?![]en@xf()r'
SKIP, AUX = 59, 63


class Mark(NamedTuple):
    time_s: float
    symbol: str

    @property
    def is_beat(self) -> bool:
        return self.symbol in "NLRaVFJASEj/QB?enfr"


def sampling_rate(record: Path) -> float:
    header = next(line for line in record.with_suffix(".hea").read_text().splitlines() if not line.startswith("#"))
    return float(header.split()[2].split("/")[0])


def read_annotations(path: Path) -> list[Mark]:
    data, rate_hz = path.read_bytes(), sampling_rate(path)
    marks, at, sample = [], 0, 0
    while word := int.from_bytes(data[at : at + 2], "little"):
        code, value = divmod(word, 1024)
        at += 2
        if code == SKIP:
            high, low = struct.unpack_from("<hH", data, at)
            sample, at = sample + (high << 16) + low, at + 4
        elif code == AUX:
            at += value + value % 2
        elif code < len(SYMBOLS):
            sample += value
            marks.append(Mark(sample / rate_hz, SYMBOLS[code]))
    return marks
