/** The images set this. In them, fixes are worded for the host, and stats is reached through a published port. */
export function inImage(env: Readonly<Record<string, string | undefined>> = process.env): boolean {
  return env.TELERUN_IN_IMAGE === "1";
}
