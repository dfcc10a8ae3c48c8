// The config as the bot uses it: checked, with patterns compiled and templates parsed.
import type { Pattern } from "../values/pattern.ts";
import type { Template } from "../values/template.ts";
import type { Rate } from "./fields.ts";
import type { CommandBlock, File } from "./schema.ts";

export type Env = Readonly<Record<string, string | undefined>>;

export interface Config {
  /** Commands start here, and relative paths in the file mean here. */
  dir: string;
  token: string | undefined;
  ownerId: number | undefined;
  apiRoot: string;
  settings: File["config"];
  responses: File["responses"];
  /** By lower-case name; blocks that share a name are in the file's order. */
  commands: Map<string, Command[]>;
  /** What every local command finds in its environment. */
  baseEnv: Record<string, string>;
  /** Texts that must appear in no log, reply or row. */
  secrets: string[];
}

export interface Command {
  /** Tells blocks of one name apart, and stays the same over a reload. */
  key: string;
  name: string;
  description: string;
  regex: Pattern | undefined;
  parameters: Parameter[];
  action: Action;
  /** In milliseconds; 0 is none. */
  timeout: number;
  parallel: number;
  rate: Rate | undefined;
  format: CommandBlock["format"];
}

export interface Parameter {
  label: string;
}

export type Action = Exec;

export interface Exec {
  kind: "exec";
  /** For a script: the shell, `-c`, the script, its name, and then the values in order. */
  argv: Template[];
  isScript: boolean;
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
