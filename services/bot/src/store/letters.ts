import { outbox, posts, refusals } from "@telerun/shared/schema";
import { toTstamp } from "@telerun/shared/time";
import { and, count, eq, like, sql } from "drizzle-orm";
import type { Letter } from "../replies/letter.ts";
import { placeholders, type Store } from "./store.ts";

/** The outbox's rows. */
export interface Letters {
  add(letter: Letter): void;
  first(chat: string, withFiles: boolean): { id: number; letter: Letter } | undefined;
  remove(id: number): void;
  chats(): string[];
  count(): number;
  needsFile(spool: string): boolean;
  /** The message that the letter would edit, if there is one. */
  postOf(letter: Letter): number | undefined;
  setPost(letter: Letter, message: number | undefined): void;
  recordRefusal(letter: Letter, error: string): void;
}

export function createLetters({ db }: Store): Letters {
  const insert = db.insert(outbox).values(placeholders("chat", "letter")).prepare();
  const first = db
    .select()
    .from(outbox)
    .where(
      and(
        eq(outbox.chat, sql.placeholder("chat")),
        sql`(${sql.placeholder("withFiles")} OR ${outbox.letter} ->> 'file' IS NULL)`,
      ),
    )
    .orderBy(outbox.id)
    .limit(1)
    .prepare();
  const remove = db
    .delete(outbox)
    .where(eq(outbox.id, sql.placeholder("id")))
    .prepare();
  const isPost = and(eq(posts.run, sql.placeholder("run")), eq(posts.chat, sql.placeholder("chat")));
  const findPost = db.select().from(posts).where(isPost).prepare();
  const forgetPost = db.delete(posts).where(isPost).prepare();
  const keyOf = ({ run = 0, to }: Letter): { run: number; chat: string } => ({ run, chat: String(to.chat) });
  return {
    add: (letter) => void insert.run({ chat: String(letter.to.chat), letter: JSON.stringify(letter) }),
    first(chat, withFiles) {
      const row = first.get({ chat, withFiles: Number(withFiles) });
      return row && { id: row.id, letter: JSON.parse(row.letter) as Letter };
    },
    remove: (id) => void remove.run({ id }),
    chats: () =>
      db
        .selectDistinct({ chat: outbox.chat })
        .from(outbox)
        .all()
        .map(({ chat }) => chat),
    count: () => db.select({ n: count() }).from(outbox).get()?.n ?? 0,
    needsFile: (spool) =>
      db
        .select({ id: outbox.id })
        .from(outbox)
        .where(like(outbox.letter, `%"${spool}"%`))
        .get() !== undefined,
    postOf: (letter) => (letter.post ? findPost.get(keyOf(letter))?.message : undefined),
    setPost(letter, message) {
      forgetPost.run(keyOf(letter));
      if (message)
        db.insert(posts)
          .values({ ...keyOf(letter), message })
          .run();
    },
    recordRefusal: ({ run, to }, error) =>
      void db
        .insert(refusals)
        .values({ tstamp: toTstamp(Date.now()), chat: String(to.chat), run, error })
        .run(),
  };
}
