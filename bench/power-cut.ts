// Stages a power cut. A file system lives in a file, and a copy of that file lacks all that was only in the cache.
// Needs root, loop devices and e2fsprogs.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

export interface Disk extends Disposable {
  /** Where it is mounted. */
  dir: string;
  /** How many writes and flushes have reached the device. */
  writes(): number;
  /** Another disk, with what this one would hold if the power failed now. Nothing may sync while it is copied. */
  afterPowerCut(): Disk;
}

function run(program: string, ...args: string[]): string {
  return execFileSync(program, args, { encoding: "utf8", env: { PATH: `${process.env.PATH}:/usr/sbin:/sbin` } }).trim();
}

function mount(createImage: (path: string) => void): Disk {
  using cleanup = new DisposableStack();
  const home = mkdtempSync(join(tmpdir(), "telerun-disk-"));
  cleanup.defer(() => rmSync(home, { recursive: true, force: true }));
  const [image, dir] = [join(home, "image"), join(home, "mounted")];
  createImage(image);
  mkdirSync(dir);
  // The journal's own timer is put off, so that it saves nothing that the program did not.
  run("mount", "-o", "loop,noatime,commit=600", image, dir);
  // Lazily, as a process that was just killed may still have a file open. The loop device goes with the mount.
  cleanup.defer(() => void run("umount", "--lazy", dir));
  const device = basename(run("findmnt", "--noheadings", "--output", "SOURCE", dir));
  const kept = cleanup.move();
  return {
    dir,
    writes: () => Number(readFileSync(`/sys/block/${device}/stat`, "utf8").trim().split(/\s+/)[4]),
    afterPowerCut: () => mount((copy) => run("cp", "--sparse=always", image, copy)),
    [Symbol.dispose]: () => kept.dispose(),
  };
}

export function createDisk(megabytes = 32): Disk {
  return mount((image) =>
    run("mkfs.ext4", "-q", "-E", "lazy_itable_init=0,lazy_journal_init=0", image, `${megabytes}M`),
  );
}
