// File servers and their clients, in a network namespace that has nothing but loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lacksLibraries, lacksPrograms, lacksRoot } from './needs.mjs';
import { eventually, run } from './site.mjs';

const PROTOCOLS = {
  smb: { servers: ['smbd'], library: 'smbclient', start: startSamba },
  nfs: { servers: ['rpcbind', 'ganesha.nfsd'], library: 'libnfs', start: startGanesha },
};

const ISOLATE = [
  'ip link set lo up',
  // With 127.0.0.1 alone, getaddrinfo takes IPv4 for unconfigured, and Ganesha cannot bind.
  'ip address add 127.0.0.2/8 dev lo',
  // The servers must not meet the machine's own through their sockets.
  'mount -t tmpfs run /run',
  'echo ready',
  'read never',
].join(' && ');

export function lacksShare(protocol) {
  const { servers, library } = PROTOCOLS[protocol];
  return lacksRoot() ?? lacksPrograms(...servers, 'ip', 'ss', 'nsenter') ?? lacksLibraries('fuse3', library);
}

/** Serves `folder` by `smb` or `nfs`. Each `mount` is another machine's connection, and gives its folder. */
export async function serveFolder(site, protocol, folder) {
  const { library, start } = PROTOCOLS[protocol];
  const home = site.newFolder(protocol);
  const client = join(home, 'client');
  const flags = run('pkg-config', '--cflags', '--libs', 'fuse3', library).split(' ');
  run('cc', '-Wall', '-o', client, join(import.meta.dirname, `${protocol}-client.c`), ...flags);
  const network = await openNetwork(site, home);
  const url = await start(network, home, folder);

  return {
    async mount() {
      const mounted = site.newFolder(`${protocol}-mount`);
      site.later('umount', '--lazy', mounted);
      await network.startClient(client, url, mounted);
      return mounted;
    },
  };
}

/** The programs share a process namespace too, so all of them end with its first process, which `unshare` takes along. */
async function openNetwork(site, home) {
  const log = join(home, 'log');
  const output = openSync(log, 'a');
  const options = { cwd: '/', detached: true, env: { PATH: process.env.PATH, HOME: home } };
  const first = spawn('unshare', ['--net', '--mount', '--pid', '--kill-child', 'sh', '-c', ISOLATE], {
    ...options,
    stdio: ['pipe', 'pipe', output],
  });
  site.later('kill', '-KILL', String(first.pid));
  await once(first.stdout, 'readable');
  if (!first.stdout.read()) throw new Error(readFileSync(log, 'utf8'));

  const namespaces = `/proc/${first.pid}/ns`;
  const inside = [`--net=${namespaces}/net`, `--pid=${namespaces}/pid_for_children`];
  const start = (command, isReady) => {
    spawn('nsenter', [...inside, ...command], { ...options, stdio: ['ignore', output, output] });
    return eventually(() => {
      if (!isReady()) throw new Error(`${command.join(' ')} did not start:\n${readFileSync(log, 'utf8')}`);
    });
  };
  return {
    startServer: (port, ...command) =>
      start([`--mount=${namespaces}/mnt`, ...command], () =>
        run('nsenter', ...inside, 'ss', '-Hltn').includes(`:${port} `),
      ),
    // A client stays among our mounts, so that we see the one it makes.
    startClient: (program, url, folder) =>
      start([program, url, folder], () => readFileSync('/proc/self/mounts', 'utf8').includes(` ${folder} `)),
  };
}

// These two return the share's address.

async function startSamba(network, home, folder) {
  const places = [
    'private dir',
    'lock directory',
    'state directory',
    'cache directory',
    'pid directory',
    'ncalrpc dir',
  ];
  const settings = `
    [global]
    server role = standalone server
    interfaces = 127.0.0.1
    bind interfaces only = yes
    smb ports = 445
    disable netbios = yes
    multicast dns register = no
    load printers = no
    map to guest = bad user
    log file = ${home}/log
    ${places.map((place) => `${place} = ${home}/state`).join('\n')}

    [share]
    path = ${folder}
    guest ok = yes
    read only = no
    force user = root
  `;
  for (const name of ['state', '.smb']) mkdirSync(join(home, name));
  // The clients read the same file, in place of the machine's.
  const file = join(home, '.smb/smb.conf');
  writeFileSync(file, settings);
  await network.startServer(445, 'smbd', '--foreground', '--no-process-group', '--configfile', file);
  return 'smb://127.0.0.1/share';
}

async function startGanesha(network, home, folder) {
  const settings = `
    NFS_CORE_PARAM { Protocols = 3; Bind_addr = 127.0.0.1; MNT_Port = 20048; Enable_NLM = false; Enable_RQUOTA = false; }
    NFSV4 { Graceless = true; RecoveryRoot = "${home}"; }
    # Tests also change the folder behind the server's back.
    MDCACHE { Dir_Chunk = 0; }
    EXPORT_DEFAULTS { Attr_Expiration_Time = 0; }
    NFS_KRB5 { Active_krb5 = false; }
    EXPORT {
      Export_Id = 1; Path = "${folder}"; FSAL { Name = VFS; }
      Protocols = 3; Transports = TCP; SecType = sys; Access_Type = RW; Squash = No_Root_Squash;
    }
  `;
  const file = join(home, 'ganesha.conf');
  writeFileSync(file, settings);
  await network.startServer(111, 'rpcbind', '-f');
  await network.startServer(2049, 'ganesha.nfsd', '-F', '-f', file, '-L', join(home, 'log'), '-p', join(home, 'pid'));
  return `nfs://127.0.0.1${folder}?nfsport=2049&mountport=20048`;
}
