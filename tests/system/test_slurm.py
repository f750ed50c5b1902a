# SPDX-License-Identifier: GPL-3.0-or-later
"""The Slurm recipe, on one node that the test starts. `build-aux/dev slurm-test` runs it."""
import getpass
import os
import socket
import subprocess
import unittest

from cluster import RECIPES, contents, sheet, single_run, with_killer
from common import Case
from driver import wait_for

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
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1
MailProg=/bin/true
NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4096
PartitionName=all Nodes=node Default=YES State=UP
"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Slurm(Case):
    def serve(self, *command):
        daemon = subprocess.Popen(command, env=self.env, stderr=subprocess.DEVNULL,
                                  stdout=subprocess.DEVNULL)
        self.addCleanup(daemon.wait)
        self.addCleanup(daemon.terminate)

    def ask(self, *command):
        return subprocess.run(command, env=self.env, capture_output=True, text=True).stdout.strip()

    def test_the_recipe_outlives_a_killed_part(self):
        folder, out = self.folder, self.folder / "my county.gpkg"
        self.env, second_try = with_killer(folder)
        self.env["SLURM_CONF"] = str(folder / "slurm.conf")
        (folder / "slurm.conf").write_text(CONFIGURATION.format(
            host=socket.gethostname().split(".")[0], ports=[free_port(), free_port()],
            user=getpass.getuser(), folder=folder))
        (folder / "key").write_bytes(os.urandom(128))
        (folder / "key").chmod(0o600)
        folder.chmod(0o755)
        self.serve("/usr/sbin/munged", "--foreground", f"--key-file={folder}/key",
                   *(f"--{name}={folder}/munge.{name}"
                     for name in ("socket", "pid-file", "seed-file")))
        wait_for((folder / "munge.socket").exists, "munged")
        self.serve("/usr/sbin/slurmctld", "-D")
        self.serve("/usr/sbin/slurmd", "-D", "-N", "node")
        wait_for(lambda: self.ask("sinfo", "--noheader", "--format=%t") == "idle", "the node")

        subprocess.run([RECIPES / "revise-slurm.sh", *sheet(), "2", out], env=self.env, check=True)
        wait_for(lambda: not self.ask("squeue", "--noheader"), "the jobs")
        self.assertIn("1 of 2 tiles", second_try.read_text())
        self.assertEqual(contents(out), contents(single_run()))


if __name__ == "__main__":
    unittest.main()
