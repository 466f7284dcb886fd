"""OSC messages of one value, packed by the specification."""

import socket
import struct


def osc_text(text):
    data = text.encode()
    return data + bytes(4 - len(data) % 4)


def osc_message(address, value=None):
    if value is None:
        return osc_text(address) + osc_text(",")
    tag, data = (",s", osc_text(value)) if isinstance(value, str) else (",f", struct.pack(">f", value))
    return osc_text(address) + osc_text(tag) + data


def osc_value(packet, address):
    assert packet.startswith(osc_text(address)), packet
    rest = packet[len(osc_text(address)) :]
    tag, data = chr(rest[1]), rest[4:]
    return data.rstrip(b"\0").decode() if tag == "s" else struct.unpack(f">{tag}", data)[0]


def free_port(kind):
    with socket.socket(type=kind) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]
