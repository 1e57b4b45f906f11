#!/usr/bin/env python3
"""Measures the habits of Linux's senders that no RFC or draft describes, and that the simulator follows.

    observe.py pacing    how much of its lateness a paced sender makes up after a pause
    observe.py policing  from what loss BBR stops probing, for how long, and at what rate
    observe.py climb     how fast CUBIC grows after HyStart, before any loss
    observe.py no-sack   what a large CUBIC window gets without selective acknowledgements
"""
import socket
import statistics
import struct
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from wire import SERVER_ADDRESS, Wire

PAYLOAD, RTT = 1448, 0.02
SO_MAX_PACING_RATE, TCP_CC_INFO = 47, 26


def connect(variant: str, seconds: float, sack: bool = True, **line: float) -> tuple[Wire, socket.socket, socket.socket]:
    """A sender and its receiver, across a line of their own."""
    usual = {"capacity": 20e6, "capacity_up": 20e6, "buffer": 3e6, "buffer_up": 3e6, "rtt": RTT}
    wire = Wire(usual | line | {"duration": seconds}, 0, 1)
    wire.server.set(tcp_wmem="4096 16384 33554432", tcp_sack=int(sack))
    listener, receiver = wire.server.open(), wire.client.open()
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_CONGESTION, variant.encode())
    listener.bind((SERVER_ADDRESS, 5000))
    listener.listen()
    receiver.connect((SERVER_ADDRESS, 5000))
    return wire, listener.accept()[0], receiver


def flood(sender: socket.socket, receiver: socket.socket) -> list[int]:
    """Sends without end. The list that it returns counts the bytes received."""
    received = [0]

    def receive() -> None:
        while True:
            received[0] += len(receiver.recv(1 << 18))

    threading.Thread(target=receive, daemon=True).start()
    threading.Thread(target=sender.sendall, args=[bytes(1 << 30)], daemon=True).start()
    return received


def pacing() -> None:
    _, sender, receiver = connect("cubic", 20, capacity=1e9)
    sender.setsockopt(socket.SOL_SOCKET, SO_MAX_PACING_RATE, 100 * PAYLOAD)
    shares = []
    for _ in range(20):
        time.sleep(0.1)
        sender.sendall(bytes(8 * PAYLOAD))
        times = [(receiver.recv(2 * PAYLOAD, socket.MSG_WAITALL), time.monotonic())[1] for _ in range(4)]
        shares.append((times[1] - times[0]) / (times[3] - times[2]))
    print(f"The first gap after a pause is {statistics.median(shares[2:]):.2f} of the later ones.")


def policing_at(loss: float) -> str:
    wire, sender, receiver = connect("bbr", 60, random_loss=loss, rtt=2 * RTT)
    received, samples = flood(sender, receiver), []
    while wire.now() < 59:
        rate, _, _, gain, _ = struct.unpack("5I", sender.getsockopt(socket.IPPROTO_TCP, TCP_CC_INFO, 20))
        samples.append((wire.now(), rate, gain, received[0]))
        time.sleep(0.005)
    # A spell is a stretch with one estimate and a gain of 1, far longer than the cycle's six rounds.
    spells, first = [], samples[0]
    for sample in samples:
        if sample[1] != first[1] or sample[2] != 256:
            if (rounds := (sample[0] - first[0]) / (2 * RTT)) > 20:
                spells.append((rounds, first[1] * (sample[0] - first[0]) / max(1, sample[3] - first[3])))
            first = sample
    held = sum(rounds for rounds, _ in spells) * 2 * RTT / 59
    text = f"At {loss:.0%} loss it holds one rate for {held:.0%} of the time"
    return text + (f", in spells of {statistics.median(r for r, _ in spells):.0f} round trips." if spells else ".")


def policing() -> None:
    with ThreadPoolExecutor(6) as pool:
        print(*pool.map(policing_at, [0.08, 0.12, 0.15, 0.17, 0.2, 0.24]), sep="\n")


def climb() -> None:
    wire, sender, receiver = connect("cubic", 8, buffer=30e6, rtt=0.1)
    flood(sender, receiver)
    samples = []
    while wire.now() < 4:
        info = sender.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, 104)
        rtt, _, threshold, window = struct.unpack_from("4I", info, 68)
        if window > threshold:
            samples.append((wire.now(), window, rtt / 1e6))
        time.sleep(0.05)
    rounds = sum((b[0] - a[0]) / b[2] for a, b in zip(samples, samples[1:]))
    print(f"The window grows by {(samples[-1][1] / samples[0][1]) ** (1 / rounds) - 1:.1%} a round trip.")


def no_sack_run(_: int) -> str:
    wire, sender, receiver = connect("cubic", 61, sack=False, capacity=100e6, buffer=150e3, rtt=0.1)
    received = flood(sender, receiver)
    time.sleep(60 - wire.now())
    return f"{received[0] * 1500 / PAYLOAD * 8 / 60e6:.0f}"


def no_sack() -> None:
    with ThreadPoolExecutor(4) as pool:
        rates = ", ".join(pool.map(no_sack_run, range(4)))
    print(f"A minute on 100 Mbit/s and 100 ms, behind 100 packets, gives {rates} Mbit/s.")


if __name__ == "__main__":
    {"pacing": pacing, "policing": policing, "climb": climb, "no-sack": no_sack}[sys.argv[1]]()
