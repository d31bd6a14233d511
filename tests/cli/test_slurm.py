"""The Slurm example, on a private one-node cluster over loopback. KARDIA_TEST_SLURM=1 turns it on."""
import getpass
import os
import socket
import subprocess
import time
import unittest
from pathlib import Path

from support import Case

CONFIGURATION = """ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
MailProg=/bin/true
NodeName={host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=main Nodes=ALL Default=YES State=DOWN
"""


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as first, socket.create_server(("127.0.0.1", 0)) as second:
        return first.getsockname()[1], second.getsockname()[1]


@unittest.skipUnless(os.environ.get("KARDIA_TEST_SLURM"), "set KARDIA_TEST_SLURM=1 to test on Slurm")
class Slurm(Case):
    def daemon(self, program, *arguments):
        with open(f"{program}.log", "w") as log:
            process = subprocess.Popen([f"/usr/sbin/{program}", *arguments], stdout=log, stderr=log)
        self.addCleanup(process.wait)
        self.addCleanup(process.terminate)

    def wait_until(self, is_so):
        deadline = time.monotonic() + 120
        while not is_so():
            if time.monotonic() > deadline:
                self.fail("".join(log.read_text()[-1500:] for log in Path().glob("*.log")))
            time.sleep(0.2)

    def setUp(self):
        super().setUp()
        folder, host = os.getcwd(), socket.gethostname().split(".")[0]
        for name in ("state", "spool"):
            os.mkdir(name)
        self.write("munge.key", os.urandom(128)).chmod(0o600)
        self.write(
            "slurm.conf", CONFIGURATION.format(host=host, ports=free_ports(), user=getpass.getuser(), folder=folder)
        )
        os.environ["SLURM_CONF"] = f"{folder}/slurm.conf"
        self.daemon(
            "munged",
            "--foreground",
            "--force",
            f"--socket={folder}/munge.socket",
            *(f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")),
        )
        self.wait_until(Path("munge.socket").exists)
        self.daemon("slurmctld", "-D")
        self.daemon("slurmd", "-D", "-N", host)
        self.wait_until(lambda: self.call("sinfo", "-h", "-o", "%t", status=None).stdout.strip() == "idle")

    def drain(self):
        self.wait_until(lambda: not self.call("squeue", "-h").stdout)

    def test_an_array_with_a_task_cancelled_and_resubmitted(self):
        self.example("batch")
        array, merge = self.call("./slurm.sh", "protocol.json", "results", 3).stdout.split()
        self.call("scancel", f"{array}_2")
        self.call("scontrol", "update", "PartitionName=main", "State=UP")
        self.drain()
        self.assertIn("shard 2/3 has no result", Path(f"slurm-{merge}.out").read_text())
        self.call("./slurm.sh", "protocol.json", "results", 3, 2)
        self.drain()
        self.run_study()
        self.assert_same_files("out", "results")
