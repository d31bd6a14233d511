"""Writes WFDB, MAT and xlsx files by other means than the program's own."""
import io
import struct

import h5py
import numpy as np
import openpyxl
import scipy.io

NORMAL, PREMATURE, NOTE, RHYTHM = 1, 5, 22, 28


def wfdb(annotations):
    """From (sample, code), with any text or channel after them. Each gets a NUM, a SUB and a CHN word."""

    def word(code, value=0):
        return struct.pack("<H", code << 10 | value)

    out, previous = b"", 0
    for sample, code, *text in annotations:
        step, previous = sample - previous, sample
        if not 0 <= step < 1024:
            out += word(59) + struct.pack("<hH", step >> 16, step & 0xFFFF)
            step = 0
        channel = text.pop() if text and isinstance(text[0], int) else 1
        out += word(code, step) + word(60, 3) + word(61, 2) + word(62, channel)
        for aux in map(str.encode, text):
            out += word(63, len(aux)) + aux + b"\0" * (len(aux) % 2)
    return out + word(0)


def mat4(**variables):
    file = io.BytesIO()
    scipy.io.savemat(file, variables, format="4")
    return file.getvalue()


def mat5(compressed=True, **variables):
    file = io.BytesIO()
    scipy.io.savemat(file, variables, do_compression=compressed, oned_as="column")
    return file.getvalue()


def cell(*items):
    array = np.empty((len(items), 1), dtype=object)
    for i, item in enumerate(items):
        array[i, 0] = item
    return array


def mat73(**variables):
    """Lists of numbers become double vectors, and lists of texts cell arrays."""

    def store(group, name, data, matlab_class):
        dataset = group.create_dataset(name, data=data, compression="gzip" if matlab_class == "double" else None)
        dataset.attrs["MATLAB_class"] = np.bytes_(matlab_class)
        return dataset

    file = io.BytesIO()
    with h5py.File(file, "w", userblock_size=512) as root:
        for name, items in variables.items():
            if isinstance(items[0], str):
                texts = [
                    store(root.require_group("#refs#"), f"{name}{i}", np.uint16([[ord(c)] for c in text]), "char")
                    for i, text in enumerate(items)
                ]
                store(root, name, np.array([[text.ref for text in texts]], dtype=h5py.ref_dtype), "cell")
            else:
                store(root, name, np.atleast_2d(np.float64(items).T), "double")
    header = b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM"
    return header + file.getvalue()[len(header) :]


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
