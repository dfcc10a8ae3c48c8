// The build defines these. The source also runs unbundled, where neither exists.
declare const TELERUN_VERSION: string | undefined;
declare const TELERUN_COMMIT: string | undefined;

export const VERSION: string = typeof TELERUN_VERSION === "string" ? TELERUN_VERSION : "unbuilt";

/** A short hash, unless the build had no git to ask. */
export const COMMIT: string | undefined = (typeof TELERUN_COMMIT === "string" && TELERUN_COMMIT) || undefined;

/** The version is the first word, for the scripts that read it. */
export const VERSION_LINE: string = COMMIT ? `${VERSION} (${COMMIT})` : VERSION;
