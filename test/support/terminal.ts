import { until } from "./rig.ts";

export const QUICK = { progressMs: 20, editMs: 10 };

/** Timing under which a schedule's minutes pass this many times faster. */
export function racingClock(times) {
  const from = Date.now();
  return { clockMs: 20, now: () => from + (Date.now() - from) * times };
}

/** What a person does at a command's terminal. */
export function atTerminal({ world, idle, texts }) {
  async function shows(pattern, chat) {
    const find = () => world.replies(chat).findLast(({ text = "" }) => pattern.test(text));
    await until(find).catch((cause) => {
      throw new Error(`no ${pattern} in ${JSON.stringify(texts(chat))}`, { cause });
    });
    return find();
  }
  return {
    shows,
    answer: async (prompt, text) => world.say(text, { replyTo: await shows(prompt) }),
    /** Taps a button, and gives the toast. */
    async key(label, message, from) {
      const button = message.reply_markup.inline_keyboard.flat().find(({ text }) => text === label);
      const id = world.tap(message, button.callback_data, from);
      await until(() => world.toasts.has(id));
      return world.toasts.get(id);
    },
    async result() {
      await idle();
      return texts().at(-1);
    },
  };
}
