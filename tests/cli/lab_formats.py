"""Writes the files of scanners, EEGLAB, NumPy, sound cards and Unisens, by other means than the program's own."""
import io
import struct
import wave

import numpy as np

from binary_formats import mat5

START_MS = 34_200_000  # 09:30


def npy(array):
    file = io.BytesIO()
    np.save(file, np.asarray(array) if isinstance(array, list) else array)
    return file.getvalue()


def npz(compressed=True, **arrays):
    file = io.BytesIO()
    (np.savez_compressed if compressed else np.savez)(file, **arrays)
    return file.getvalue()


def wav(channels, rate, width=2):
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((len(channels), width, rate, 0, "NONE", ""))
        frames = (value for frame in zip(*channels) for value in frame)
        sound.writeframes(b"".join(value.to_bytes(width, "little", signed=True) for value in frames))
    return file.getvalue()


def siemens_pmu(values, rate, marks=(), head="1 2 40 280", start_ms=START_MS):
    """`marks` are the samples before which the scanner writes its own trigger."""
    words = [word for n, value in enumerate(values) for word in ([5000, value] if n in marks else [value])]
    stop_ms = start_ms + round(1000 * len(values) / rate)
    footer = f"ECG  Freq Per: 0 0\nLogStartMDHTime:  {start_ms}\nLogStopMDHTime:   {stop_ms}\n6003\n"
    return f"{head} {' '.join(map(str, words))} 5003\n{footer}"


def cmrr_head(kind, uuid="a1"):
    return f"UUID        = {uuid}\nScanDate    = 20240301_093000\nLogVersion  = EJA_1\nLogDataType = {kind}\n"


def cmrr_log(kind, channel, ticked_values, step):
    body = "".join(f"{START_MS * 2 // 5 + tick:>14} {channel:>8} {value:>6}\n" for tick, value in ticked_values)
    return cmrr_head(kind) + f"SampleTime  = {step}\n\nACQ_TIME_TICS  CHANNEL  VALUE  SIGNAL\n\n" + body


def cmrr_info(volume_ticks, uuid="a1"):
    """Two slices a volume, of which the second is listed first."""
    starts = [(n, s, START_MS * 2 // 5 + tick + 20 * s) for n, tick in enumerate(volume_ticks) for s in (1, 0)]
    body = "".join(f"{volume:>6} {number:>7} {tick:>15} {tick + 10:>16} 0\n" for volume, number, tick in starts)
    return cmrr_head("ACQUISITION_INFO", uuid) + "\nVOLUME SLICE ACQ_START_TICS ACQ_FINISH_TICS ECHO\n\n" + body


def struct_array(items, *fields):
    return np.array([tuple(item) for item in items], dtype=[(field, object) for field in fields]).reshape(1, -1)


def eeglab(name, channels, rate, events, with_fdt=False, in_struct=True, trials=1):
    """By name. `events` are (latency from 1, type)."""
    data = np.float32(list(channels.values()))
    fields = {
        "nbchan": len(channels),
        "pnts": data.shape[1],
        "trials": trials,
        "srate": rate,
        "data": f"{name}.fdt" if with_fdt else data,
        "chanlocs": struct_array([[label] for label in channels], "labels"),
        "event": struct_array(events, "latency", "type"),
    }
    files = {f"{name}.set": mat5(False, **({"EEG": fields} if in_struct else fields))}
    return files | ({f"{name}.fdt": data.T.tobytes()} if with_fdt else {})


def unisens(counts, rate, events, as_csv=False):
    """By name. `events` are (sample, type)."""
    name = "ecg.csv" if as_csv else "ecg.bin"
    layout = '<csvFileFormat separator=";"/>' if as_csv else '<binFileFormat endianess="LITTLE"/>'
    description = f"""<unisens version="2.0" timestampStart="2024-03-01T09:30:00.000">
<signalEntry id="{name}" contentClass="ECG" dataType="int16" sampleRate="{rate}" lsbValue="0.001" unit="mV">
{layout}<channel name="chest"/></signalEntry>
<eventEntry id="marker.csv" sampleRate="{rate}"><csvFileFormat separator=";"/></eventEntry>
</unisens>"""
    samples = "".join(f"{count}\n" for count in counts) if as_csv else struct.pack(f"<{len(counts)}h", *counts)
    return {"unisens.xml": description, name: samples, "marker.csv": "".join(f"{n};{code};\n" for n, code in events)}
