"""Just enough of the layout in src/checkpoint/file.cpp to make another release's file."""

import struct

MASK = 2**64 - 1
P1, P2, P3 = 0x9E3779B185EBCA87, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9
P4, P5 = 0x85EBCA77C2B2AE63, 0x27D4EB2F165667C5


def rotate(word, bits):
    word &= MASK
    return (word << bits | word >> 64 - bits) & MASK


def mix(lane, word):
    return rotate(lane + word * P2, 31) * P1 & MASK


def xxh64(data):
    """With seed 0, of 32 bytes or more."""
    lanes, at = [P1 + P2, P2, 0, -P1], 0
    for at in range(32, len(data) + 1, 32):
        lanes = list(map(mix, lanes, struct.unpack_from("<4Q", data, at - 32)))
    value = sum(map(rotate, lanes, (1, 7, 12, 18)))
    for lane in lanes:
        value = (value ^ mix(0, lane)) * P1 + P4
    value += len(data)
    for size, code, spread, bits, factor, term in (
            (8, "<Q", lambda word: mix(0, word), 27, P1, P4),
            (4, "<I", lambda word: word * P1, 23, P2, P3),
            (1, "<B", lambda word: word * P5, 11, P1, 0)):
        while at + size <= len(data):
            value = rotate(value ^ spread(*struct.unpack_from(code, data, at)), bits)
            value, at = value * factor + term, at + size
    for shift, factor in ((33, P2), (29, P3), (32, 1)):
        value &= MASK
        value = (value ^ value >> shift) * factor
    return value & MASK


def with_another_form(data):
    at = 32  # past the magic, the version, the flag for blocks and the model's hash
    for _ in ("values", "duals"):
        at += 8 + 8 * struct.unpack_from("<q", data, at)[0]
    body = bytearray(data[:-8])
    body[at] ^= 1
    return bytes(body) + struct.pack("<Q", xxh64(body))
