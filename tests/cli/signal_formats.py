"""Writers of raw recordings, each from its format's specification. All that they hold is simulated."""
import datetime
import struct
import zlib

PATIENT = "Quennell"  # stands for a name, which no output may show
START = datetime.datetime(2024, 3, 1, 9, 30)


def digital(values, gain=1000):
    return [round(gain * value) for value in values]


def edf(channels, rate, annotations=None, onsets=None, bdf=False, records=None, start=START):
    """Records of one second. `channels` maps names to whole numbers, of which 1000 are one mV."""
    width, top = (3, 2**23) if bdf else (2, 2**15)
    count = len(next(iter(channels.values()))) // rate
    signals = [(name, rate) for name in channels]
    if annotations is not None:
        signals.append((f"{'BDF' if bdf else 'EDF'} Annotations", 60))
    kind = "" if annotations is None else f"{'BDF' if bdf else 'EDF'}+{'D' if onsets else 'C'}"
    head = [(f"X M 02-MAY-1951 {PATIENT}", 80), (f"Startdate {f'{start:%d-%b-%Y}'.upper()} X X X", 80)]
    head += [(f"{start:%d.%m.%y}", 8), (f"{start:%H.%M.%S}", 8)]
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


def wfdb_record(name, channels, rate, storage=16, start=START):
    """The header and the signal file, by name."""
    frames = [value for frame in zip(*channels.values()) for value in frame]
    if storage == 212:
        pairs = zip(frames[::2], frames[1::2])
        data = b"".join(bytes([a & 255, (a >> 8 & 15) | (b >> 8 & 15) << 4, b & 255]) for a, b in pairs)
    else:
        data = struct.pack(f"{'>' if storage == 61 else '<'}{len(frames)}{'i' if storage == 32 else 'h'}", *frames)
    header = f"{name} {len(channels)} {rate} {len(frames) // len(channels)} {start:%H:%M:%S %d/%m/%Y}\n"
    header += "".join(f"{name}.dat {storage} 1000/mV 16 0 0 0 0 {label}\n" for label in channels)
    return {f"{name}.hea": header + f"# {PATIENT}\n", f"{name}.dat": data}


def fields(size, order, *placed):
    """`size` zero bytes, with each (offset, struct code, values...) written in."""
    block = bytearray(size)
    for offset, code, *values in placed:
        struct.pack_into(order + code, block, offset, *values)
    return bytes(block)


def acq(channels, rate, markers, revision=132, packed=False, dividers=None, dates=None):
    """Version 3 is little-endian and later ones big-endian.

    `markers` are (tick, text, starts a segment), and `dates` gives the Unix times of some by their texts.
    """
    is_new = revision >= 61
    order = ">" if is_new else "<"
    dividers = dividers or [1] * len(channels)
    stored = [values[::divider] for values, divider in zip(channels.values(), dividers)]
    graph = [(2, "iih", revision, 2400, len(channels)), (16, "d", 1000 / rate), (972 if is_new else 1936, "i", packed)]
    out = [fields(2400, order, *graph)]
    for name, values, divider in zip(channels, stored, dividers):
        described = [(0, "i", 260), (6, "40s", name.encode()), (68, "20sidd", b"mV", len(values), 0.001, 0)]
        out.append(fields(260, order, *described, (152 if is_new else 250, "h", divider)))
    out += [fields(4, order, (0, "i" if is_new else "h", 4)), struct.pack(order + "hh", 2, 2) * len(channels)]
    for tick in range(0 if packed else len(stored[0]) * dividers[0]):
        out += [struct.pack(order + "h", v[tick // d]) for v, d in zip(stored, dividers) if tick % d == 0]
    out.append(fields(41 if is_new else 8, order, (4, "i", len(markers) + is_new)))
    for tick, text, appended in markers:
        style = [(10, "4s", b"apnd" if appended else b"defl"), (30, "h", len(text) + 1)]
        style.append((14, "Q", round(1000 * (dates or {}).get(text, 0))))
        out.append(fields(32, order, (0, "i", tick), *style) if is_new else struct.pack("<i6xh", tick, len(text)))
        out.append(text.encode() + b"\0")
    journal = struct.pack(">i", 4 + len(PATIENT)) if is_new else struct.pack("<4s2xi", b"D3\x22\x11", len(PATIENT))
    out += [journal, PATIENT.encode(), bytes(58 if is_new else 38)]
    for values in stored if packed else []:
        data = zlib.compress(struct.pack(f"<{len(values)}h", *values))
        out += [fields(60, order, (52, "ii", 2 * len(values), len(data))), data]
    return b"".join(out)


def ishne(leads, rate, start=START):
    frames = [value for frame in zip(*leads) for value in frame]
    placed = [(0, "8s", b"ISHNE1.0"), (14, "iii", len(leads[0]), 522, 522), (28, "40s", PATIENT.encode())]
    placed += [(132, "6h", 2, 5, 1951, start.day, start.month, start.year), (272, "h", rate)]
    placed += [(150, "4h", start.hour, start.minute, start.second, len(leads))]
    placed += [field for n in range(len(leads)) for field in ((158 + 2 * n, "h", 5 + n), (206 + 2 * n, "h", 1000))]
    return fields(522, "<", *placed) + struct.pack(f"<{len(frames)}h", *frames)


def brainvision(name, channels, rate, markers, by_channel=False, inner_name=None):
    """`markers` are the entries' texts."""
    inner = inner_name or name
    header = f"Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile={inner}.eeg\n"
    header += f"MarkerFile={inner}.vmrk\nDataFormat=BINARY\nNumberOfChannels={len(channels)}\n"
    header += f"DataOrientation={'VECTORIZED' if by_channel else 'MULTIPLEXED'}\nSamplingInterval={1e6 / rate}\n"
    header += f"[Binary Infos]\nBinaryFormat={'IEEE_FLOAT_32' if by_channel else 'INT_16'}\n[Channel Infos]\n"
    header += "".join(f"Ch{n}={label},,0.001,mV\n" for n, label in enumerate(channels, 1))
    values = [value for run in (channels.values() if by_channel else zip(*channels.values())) for value in run]
    entries = "".join(f"Mk{n}={marker}\n" for n, marker in enumerate(markers, 1))
    return {
        f"{name}.vhdr": header + f"[Comment]\n{PATIENT}\n",
        f"{name}.vmrk": "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n" + entries,
        f"{name}.eeg": struct.pack(f"<{len(values)}{'f' if by_channel else 'h'}", *values),
    }


def xdf_chunk(tag, stream, content):
    return struct.pack("<BIHI", 4, len(content) + 6, tag, stream) + content


def xdf_stream(stream, name, kind, nominal_rate, stamps, values, behind_s=0.0, offset_errors=None):
    """Numbers or texts, stamped by a clock that is `behind_s` behind the recorder's.

    The offset is measured at every 500th sample, and `offset_errors` spoils some measurements by their numbers.
    """
    has_texts = any(isinstance(value, str) for value in values)
    tags = {"name": name, "type": kind, "channel_count": 1, "nominal_srate": nominal_rate}
    tags["channel_format"] = "string" if has_texts else "float32"
    out = [xdf_chunk(2, stream, f"<info>{''.join(f'<{k}>{v}</{k}>' for k, v in tags.items())}</info>".encode())]
    for number, first in enumerate(range(0, len(values), 500)):
        samples = [struct.pack("<BI", 4, len(values[first : first + 500]))]
        for stamp, value in zip(stamps[first : first + 500], values[first : first + 500]):
            samples.append(struct.pack("<Bd", 8, stamp - behind_s))
            samples.append(bytes([1, len(value)]) + value.encode() if has_texts else struct.pack("<f", value))
        offset_s = behind_s + (offset_errors or {}).get(number, 0)
        out.append(xdf_chunk(3, stream, b"".join(samples)))
        out.append(xdf_chunk(4, stream, struct.pack("<dd", stamps[first] - behind_s, offset_s)))
    return b"".join(out)


def xdf(ecg, stamps, nominal_rate, markers, marker_rate=0):
    """Times are the recorder's. Each stream is stamped by a clock of its own, which is far from that."""
    times, codes = [time for time, _ in markers], [code for _, code in markers]
    strap = xdf_stream(1, "Strap", "ECG", nominal_rate, stamps, ecg, behind_s=300)
    return b"XDF:" + strap + xdf_stream(2, "Tasks", "Markers", marker_rate, times, codes, behind_s=-4000)


def fit(messages):
    """Each message is ("timer", second, type), ("record", second), ("lap", start, seconds) or ("hrv", ms...)."""
    layouts = {
        "timer": (21, [(253, 4, 0x86), (0, 1, 0), (1, 1, 0)]),
        "record": (20, [(253, 4, 0x86)]),
        "lap": (19, [(2, 4, 0x86), (7, 4, 0x86)]),
        "hrv": (78, [(0, 10, 0x84)]),
    }
    body = b""
    for local, (number, described) in enumerate(layouts.values()):
        body += struct.pack("<BxBHB", 0x40 | local, 0, number, len(described)) + bytes(sum(described, ()))
    for kind, first, *rest in messages:
        body += bytes([list(layouts).index(kind)])
        if kind == "hrv":
            body += struct.pack("<5H", first, *rest, *[0xFFFF] * (4 - len(rest)))
        else:
            body += struct.pack("<I", 10**9 + first)
            body += bytes([0, *rest]) if kind == "timer" else b"".join(struct.pack("<I", 1000 * s) for s in rest)
    return struct.pack("<BBHI4s", 12, 16, 100, len(body), b".FIT") + body + bytes(2)
