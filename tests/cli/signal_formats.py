"""Writers of raw recordings, each from its format's specification. All that they hold is simulated."""
import struct

PATIENT = "Quennell"  # stands for a name, which no output may show


def digital(values, gain=1000):
    return [round(gain * value) for value in values]


def edf(channels, rate, annotations=None, onsets=None, bdf=False, records=None):
    """Records of one second. `channels` maps names to whole numbers, of which 1000 are one mV."""
    width, top = (3, 2**23) if bdf else (2, 2**15)
    count = len(next(iter(channels.values()))) // rate
    signals = [(name, rate) for name in channels]
    if annotations is not None:
        signals.append((f"{'BDF' if bdf else 'EDF'} Annotations", 60))
    kind = "" if annotations is None else f"{'BDF' if bdf else 'EDF'}+{'D' if onsets else 'C'}"
    head = [(f"X M 02-MAY-1951 {PATIENT}", 80), ("Startdate 01-MAR-2024 X X X", 80), ("01.03.24", 8), ("09.30.00", 8)]
    head += [(256 * (1 + len(signals)), 8), (kind, 44), (records or count, 8), (1, 8), (len(signals), 4)]
    head += [(name, 16) for name, _ in signals]
    for value, size in [("", 80), ("mV", 8), (-30, 8), (30, 8), (-30000, 8), (30000, 8), ("", 80)]:
        head += [(value, size)] * len(signals)
    head += [(samples, 8) for _, samples in signals] + [("", 32)] * len(signals)
    out = [b"\xffBIOSEMI" if bdf else b"0       ", *(str(value).ljust(size).encode() for value, size in head)]
    for record in range(count):
        for values in channels.values():
            piece = values[record * rate : (record + 1) * rate]
            out += [(value % (2 * top)).to_bytes(width, "little") for value in piece]
        if annotations is not None:
            onset = onsets[record] if onsets else record
            lists = f"+{onset}\x14\x14\0"
            lists += "".join(f"+{time}\x14{code}\x14\0" for time, code in annotations if onset <= time < onset + 1)
            out.append(lists.encode().ljust(60 * width, b"\0"))
    return b"".join(out)


def wfdb_record(name, channels, rate, storage=16):
    """The header and the signal file, by name."""
    frames = [value for frame in zip(*channels.values()) for value in frame]
    if storage == 212:
        pairs = zip(frames[::2], frames[1::2])
        data = b"".join(bytes([a & 255, (a >> 8 & 15) | (b >> 8 & 15) << 4, b & 255]) for a, b in pairs)
    else:
        data = struct.pack(f"{'>' if storage == 61 else '<'}{len(frames)}{'i' if storage == 32 else 'h'}", *frames)
    header = f"{name} {len(channels)} {rate} {len(frames) // len(channels)} 09:30:00 01/03/2024\n"
    header += "".join(f"{name}.dat {storage} 1000/mV 16 0 0 0 0 {label}\n" for label in channels)
    return {f"{name}.hea": header + f"# {PATIENT}\n", f"{name}.dat": data}
