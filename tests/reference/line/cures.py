#!/usr/bin/env python3
"""Diagnoses a few slow paths with flowlab, runs the commands of its first remedy, and tests again.

    cures.py FLOWLAB

It needs iperf3 and ping. It prints a Markdown table of what was promised and what Linux gave.
"""
import json
import subprocess
import sys
import time

from wire import SERVER_ADDRESS, Wire

SECONDS = 15
# Mbit/s, ms, loss, and settings of the receiver.
PATHS = [(100, 400, 0, {}), (100, 40, 0, {"tcp_rmem": "4096 131072 262144"}), (60, 40, 0.002, {}), (100, 250, 0.001, {})]


def printed(host, *command: str) -> str:
    return host.start(*command, stdout=subprocess.PIPE, text=True).communicate()[0]


def test(path: tuple, commands: list[dict]) -> str:
    """The outputs of ping and iperf3 on a new line, on which these commands have been run."""
    rate, rtt, loss, settings = path
    buffer = rate * rtt * 125
    wire = Wire({"capacity": rate * 1e6, "capacity_up": rate * 1e6, "buffer": buffer, "buffer_up": buffer,
                 "rtt": rtt / 1e3, "random_loss_up": loss, "duration": SECONDS + 12}, 0, 1)
    sender, receiver = wire.client, wire.server
    # A namespace may only default to what its host allows, so CUBIC is asked for on the socket.
    control = [] if any("congestion_control" in it["text"] for it in commands) else ["-C", "cubic"]
    receiver.set(**settings)
    for command in commands:
        printed({"On the sender": sender, "On the receiver": receiver}[command["place"]], "sh", "-ec", command["text"])
    server = receiver.start("iperf3", "-s", "-1", stdout=subprocess.DEVNULL)
    time.sleep(0.5)
    output = printed(sender, "ping", "-c", "3", "-i", "0.2", SERVER_ADDRESS)
    output += printed(sender, "iperf3", "-c", SERVER_ADDRESS, "-t", str(SECONDS), "-J", *control)
    server.kill()
    wire.process.kill()
    return output


def report(flowlab: str, output: str, rate: float) -> dict:
    def call(*words: str, given: str) -> str:
        return subprocess.run([flowlab, *words], input=given, capture_output=True, text=True, check=True).stdout
    scenario = call("import", "measurement", "-", "--capacity", f"{rate} Mbit/s", given=output)
    return json.loads(call("solve", "-", "--format", "json", given=scenario))


def main(flowlab: str) -> None:
    def megabits(of: dict) -> str:
        return next(f"{row['value'] / 1e6:.3g}" for row in of["rows"] if row["method"] == "measured")
    print("| Path | Before | Remedy | Promised | Linux gave |\n| --- | --- | --- | --- | --- |")
    for path in PATHS:
        before = report(flowlab, test(path, []), path[0])
        remedy = next(it for it in before["remedies"] if it["commands"] and it["commands"][0]["text"].startswith("sysctl"))
        after = report(flowlab, test(path, remedy["commands"]), path[0])
        fault = f", {path[2]:.1%} loss" if path[2] else ", a small `tcp_rmem`" if path[3] else ""
        print(f"| {path[0]} Mbit/s, {path[1]} ms{fault} | {megabits(before)} | {remedy['label']} | {remedy['value'] / 1e6:.3g} | {megabits(after)} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
