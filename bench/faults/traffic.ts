// What people, senders of alerts and clients do during the fault run, and what they are told. Each deed has a number.
import { ApiError, type Message, type Update } from "../../packages/sandbox/src/model.ts";
import type { Sandbox } from "../../packages/sandbox/src/sandbox.ts";

export function configFor(port: number): string {
  const command = (name: string, more = ""): string => `[[command]]
command = "${name}"
regex = '([0-9]+) ([0-9.]+)'
exec = "echo $1 >> marks; sleep $2; echo done $1."
${more}`;
  return `${command("mark")}${command("sure", "confirm = true\n")}
[listen]
port = ${port}
token = "token-of-the-senders"
[alerts.door]
[clients.agent]
token = "token-of-the-agent"
run = ["mark"]
ask = ["sure"]
rate_limit = "1000/s"
`;
}

export function createRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}

const FAULTS = [
  "drop",
  "lose",
  new ApiError(502, "Bad Gateway"),
  new ApiError(429, "Too Many Requests", { retry_after: 1 }),
] as const;

export class Traffic {
  /** Commands from the chat; and of those, the ones that were sent while the bot was dead, or came hours late. */
  readonly commands = new Set<string>();
  readonly stale = new Set<string>();
  /** Those that need a yes, and those that got one. */
  readonly guarded = new Set<string>();
  readonly approved = new Set<string>();
  readonly acceptedAlerts = new Set<string>();
  /** For each client's call, its command and every run id that it was answered with. */
  readonly calls = new Map<string, { command: string; ids: Set<number>; status?: string }>();
  /** Every text that reached the chat. */
  readonly heard: string[] = [];
  /** The commands that got a refusal, as a reply to their message. */
  readonly refused = new Set<string | undefined>();
  readonly #numbers = new Map<number | undefined, string>();
  readonly #sandbox: Sandbox;
  readonly #port: number;
  readonly #random: () => number;
  readonly #updates: Update[] = [];
  readonly #prompts: { number: string; data: string }[] = [];
  #count = 0;

  constructor(sandbox: Sandbox, port: number, seed: number) {
    [this.#sandbox, this.#port, this.#random] = [sandbox, port, createRandom(seed)];
    const network = createRandom(seed + 1);
    sandbox.wire.fault = () => (network() < 0.08 ? FAULTS[Math.floor(network() * FAULTS.length)] : undefined);
    sandbox.wire.onCall = (_, { text, caption, upload, reply_markup, reply_parameters }) => {
      const said = text ?? `${caption ?? ""}${upload?.bytes ?? ""}`;
      if (said) this.heard.push(said);
      if (said.startsWith("Skipped:")) this.refused.add(this.#numbers.get(reply_parameters?.message_id));
      const data = reply_markup?.inline_keyboard?.[0]?.[0]?.callback_data ?? "";
      const number = /\b(\d+)"?\s(?:.*")?0\.\d{3}/.exec(said)?.[1];
      if (/^[ya]:/.test(data) && number) this.#prompts.push({ number, data });
    };
  }

  /** Gives the command's number. */
  say(name: "mark" | "sure", age?: "dead" | "late"): string {
    const { world } = this.#sandbox;
    const [number, text] = this.#next(name);
    this.commands.add(number);
    if (age) this.stale.add(number);
    const extra = age === "late" ? { date: Math.floor(world.now() / 1000) - 20 * 3600 } : {};
    const update = world.say(text, { extra });
    this.#updates.push(update);
    this.#numbers.set((update.message as Message).message_id, number);
    return number;
  }

  /** One thing, at random. What goes over HTTP may be cut off by the kill. */
  act(): void {
    const { world } = this.#sandbox;
    const old = this.#recent(this.#updates);
    // Only into an empty queue, since Telegram's never puts an update ahead of one that waits.
    if (old && this.#random() < 0.5 && world.updates.pending.length === 0) world.updates.deliver(old);
    const luck = this.#random();
    if (luck < 0.35) this.say("mark", luck < 0.04 ? "late" : undefined);
    else if (luck < 0.45) this.say("sure");
    else if (luck < 0.65) this.#sayYes();
    else if (luck < 0.8) void this.alert();
    else if (luck < 0.92) void this.call(this.newCall(luck < 0.89 ? "mark" : "sure"), 0);
    else void this.call(this.#recent([...this.calls.keys()]) ?? "", 0);
  }

  newCall(name: "mark" | "sure"): string {
    const [number, command] = this.#next(name);
    this.calls.set(number, { command, ids: new Set() });
    return number;
  }

  /** Makes a client's call, or repeats it under the same key. */
  async call(number: string, wait: number): Promise<void> {
    const call = this.calls.get(number);
    const headers = { authorization: "Bearer token-of-the-agent", "idempotency-key": number };
    const answer = call && (await this.#post(`/run?wait=${wait}`, headers, JSON.stringify({ command: call.command })));
    if (!call || !answer) return;
    const { id, status, reason } = JSON.parse(answer) as { id: number; status: string; reason: string | null };
    // A refusal leaves the key free, so the call is still to be made.
    if (reason === "busy") return;
    call.ids.add(id);
    call.status = status;
  }

  #next(name: "mark" | "sure"): [number: string, text: string] {
    const number = String(this.#count++);
    if (name === "sure") this.guarded.add(number);
    return [number, `/${name} ${number} ${(this.#random() * 0.06).toFixed(3)}`];
  }

  #recent<T>(list: T[], among = 20): T | undefined {
    return list.at(-1 - Math.floor(this.#random() * Math.min(list.length, among)));
  }

  /** Often to a prompt from an earlier life of the bot, and often for the second time. */
  #sayYes(): void {
    const { world } = this.#sandbox;
    const prompt = this.#recent(this.#prompts, 3);
    if (!prompt) return;
    this.approved.add(prompt.number);
    world.tap(world.replies().at(-1) as Message, prompt.data);
  }

  async alert(): Promise<void> {
    const number = String(this.#count++);
    if (await this.#post("/door", { authorization: "Bearer token-of-the-senders" }, `alert ${number}.`))
      this.acceptedAlerts.add(number);
  }

  /** The body of a 2xx answer. */
  #post(path: string, headers: Record<string, string>, body: string): Promise<string | undefined> {
    return fetch(`http://127.0.0.1:${this.#port}${path}`, { method: "POST", headers, body })
      .then(async (response) => (response.ok ? await response.text() : undefined))
      .catch(() => undefined);
  }
}
