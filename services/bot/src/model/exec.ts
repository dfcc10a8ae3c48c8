import type { Template } from "./values.ts";

export interface Exec {
  kind: "exec";
  /** For a script: the shell, `-c`, the script, its name, and then the values in order. */
  argv: Template[];
  isScript: boolean;
  /** A script for an interpreter that is no shell. The path of a file with its text goes into `argv` at this index. */
  file?: { text: string; at: number };
  /** The keys of the values that are checklists. */
  lists: string[];
  env: [string, Template][];
  cwd: Template | undefined;
  stdin: Template | undefined;
  /** None means this machine. */
  hosts: Host[];
}

export interface Host {
  name: string;
  address: string;
  user: string | undefined;
  port: number | undefined;
  identity: string | undefined;
  knownHosts: string | undefined;
}
