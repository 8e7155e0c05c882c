/** A real Slurm of one node, on loopback, that lasts for the calling suite. */
import { execFileSync, spawn } from 'node:child_process';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, vi } from 'vitest';
import { PATIENTLY } from './cli.ts';

export const SLURM_TOOLS = ['slurmctld', 'slurmd', 'sbatch', 'squeue', 'scancel', 'scontrol', 'sinfo'];

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function configurationOf(folder, address, [controllerPort, nodePort]) {
  const { username } = userInfo();
  return `ClusterName=test
SlurmctldHost=localhost(${address})
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
SlurmUser=${username}
SlurmdUser=${username}
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
MpiDefault=none
MailProg=/bin/true
SlurmdParameters=config_overrides
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
NodeName=localhost NodeAddr=${address} CPUs=2
PartitionName=usual Nodes=localhost Default=YES
PartitionName=other Nodes=localhost
`;
}

/** Child processes find it through SLURM_CONF. */
export function useSlurm() {
  const daemons = [];
  let folder;
  const slurm = (command, ...args) => execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe' }).trim();
  const drained = () =>
    vi.waitUntil(() => slurm('squeue', '--noheader') === '', { timeout: 170_000, interval: 400 });
  beforeAll(async () => {
    // The daemons listen where this machine's name leads, and ask nobody who they are.
    const { address } = await lookup(hostname(), 4);
    if (!address.startsWith('127.'))
      throw new Error(`${hostname()} must be a name of loopback in /etc/hosts`);
    folder = mkdtempSync(join(tmpdir(), 'faultline-slurm-'));
    process.env.SLURM_CONF = join(folder, 'slurm.conf');
    writeFileSync(process.env.SLURM_CONF, configurationOf(folder, address, await freePorts(2)));
    daemons.push(spawn('slurmctld', ['-D'], { stdio: 'ignore' }));
    daemons.push(spawn('slurmd', ['-D', '-N', 'localhost'], { stdio: 'ignore' }));
    await vi.waitUntil(() => slurm('sinfo', '--noheader', '--format=%T') === 'idle', PATIENTLY);
  });
  afterAll(async () => {
    try {
      if (daemons.length > 0) slurm('scancel', '--nodelist=localhost');
    } finally {
      const running = daemons.filter(({ exitCode, signalCode }) => exitCode === null && !signalCode);
      await Promise.all(running.map((daemon) => (daemon.kill('SIGKILL'), once(daemon, 'exit'))));
      if (folder) rmSync(folder, { recursive: true, force: true });
    }
  });
  return { slurm, drained };
}
