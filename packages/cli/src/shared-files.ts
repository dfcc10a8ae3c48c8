// Writes the files that a person edits too. In the image their folder is often that person's, under another uid.
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { dirname } from "node:path";
import { inImage } from "@telerun/shared/container";
import { codeOf, messageOf, permissionError, UserError } from "@telerun/shared/errors";
import { isMountPoint } from "@telerun/shared/mounts";
import { adviseCommand, canAccess } from "@telerun/shared/permissions";

function isOurs(path: string): boolean {
  return statSync(path).uid === process.getuid?.();
}

/** Private, except to those whom the folder's default ACL names: where there is one, the system ignores the umask. */
export function privately(create: () => void): void {
  const before = process.umask(0o077);
  try {
    create();
  } finally {
    process.umask(before);
  }
}

export function explainWriteError(error: unknown, path: string): UserError {
  if (error instanceof UserError) return error;
  if (codeOf(error) === "EACCES") return permissionError("write", path);
  if (codeOf(error) !== "EROFS") return new UserError(`Cannot write ${path}: ${messageOf(error)}`);
  const fix = inImage() ? 'Edit it on the host, or mount it without ":ro".' : "Edit it by hand where it is writable.";
  return new UserError(`Cannot write ${path}: it is mounted read-only. ${fix}`);
}

/** A new file would lose the old one's owner and permissions, and cannot take the place of a mount. */
function mustWriteInPlace(path: string): boolean {
  if (!existsSync(path)) return false;
  return isMountPoint(path) || !isOurs(dirname(path)) || (!isOurs(path) && canAccess(path, constants.W_OK));
}

/** Throws what a write would, so that no one answers questions in vain. */
export function checkWritable(path: string): void {
  const place = mustWriteInPlace(path) ? path : dirname(path);
  try {
    if (place !== path) mkdirSync(place, { recursive: true });
    accessSync(place, constants.W_OK);
  } catch (error) {
    throw explainWriteError(error, place);
  }
}

function writeInPlace(path: string, text: string): void {
  const [old, fd] = [readFileSync(path), openSync(path, "r+")];
  // Cut only afterwards, so that the old text still has its room if the disk is full.
  const put = (bytes: Buffer): void => {
    for (let at = 0; at < bytes.length; ) at += writeSync(fd, bytes, at, bytes.length - at, at);
    ftruncateSync(fd, bytes.length);
    fsyncSync(fd);
  };
  try {
    put(Buffer.from(text));
  } catch (error) {
    put(old);
    throw error;
  } finally {
    closeSync(fd);
  }
}

function writeByRename(path: string, text: string): void {
  const mode = isOurs(dirname(path)) ? 0o600 : 0o660;
  rmSync(`${path}.new`, { force: true });
  privately(() => writeFileSync(`${path}.new`, text, { mode, flag: "wx", flush: true }));
  renameSync(`${path}.new`, path);
}

/** `path` has no symbolic link at its end. A write that fails leaves the old text. */
export function writeSharedFile(path: string, text: string): void {
  checkWritable(path);
  try {
    (mustWriteInPlace(path) ? writeInPlace : writeByRename)(path, text);
  } catch (error) {
    throw explainWriteError(error, path);
  }
}

/** Only root can give a file away, so without an ACL this is as near as telerun gets. */
export function adviseIfLockedOut(path: string): void {
  const owner = statSync(dirname(path)).uid;
  if (!inImage() || owner === 0 || isOurs(dirname(path)) || !isOurs(path) || statSync(path).mode & 0o060) return;
  const advice = adviseCommand(path, (it) => `sudo chown ${owner} ${it} && sudo chmod 660 ${it}`);
  console.error(`${path} belongs to telerun's user, so you cannot edit it yet. ${advice}`);
}
