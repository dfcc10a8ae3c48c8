/** Compares in constant time. Hashing first hides the length too. */
export function sameSecret(given: string, expected: string): boolean {
  // Loaded here, since most bots never compare a secret.
  const { createHash, timingSafeEqual } = process.getBuiltinModule("node:crypto");
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given), digest(expected));
}
