import type { Answer, Idempotency } from "../model/client.ts";
import type { State } from "./state.ts";
import type { Store } from "./store.ts";

/** For each client. */
const CLOSED_KEPT = 100;

/** What a client has asked a person. It is stored as JSON, so it is part of the database format. */
export interface Question extends Partial<Idempotency> {
  /** Below 0, so that it is never a run's. */
  id: number;
  client: string;
  chat: number;
  text: string;
  choices: string[];
  /** When it expires, in ms since 1970. */
  until: number;
  end?: Pick<Answer, "status" | "reason" | "output">;
}

/** What writes is a part of the caller's transaction. */
export interface QuestionRows {
  get(id: number): Question | undefined;
  /** Oldest first. */
  list(): Question[];
  add(question: Omit<Question, "id">): Question;
  put(question: Question): void;
  remove(question: Question): void;
}

export function createQuestionRows(store: Store, state: State): QuestionRows {
  const stored = state.all("clients:question").map(({ value }): Question => JSON.parse(value));
  const questions = new Map(stored.map((question) => [question.id, question]));
  const rows: QuestionRows = {
    get: (id) => questions.get(id),
    list: () => [...questions.values()].sort((a, b) => b.id - a.id),
    add(fields) {
      const closed = rows.list().filter(({ client, end }) => end && client === fields.client);
      for (const old of closed.slice(0, -CLOSED_KEPT)) rows.remove(old);
      // An id is never used twice, or an old button would answer a new question.
      const question = { ...fields, id: Number(state.get("clients:last-question") ?? 0) - 1 };
      state.set("clients:last-question", String(question.id));
      rows.put(question);
      return question;
    },
    put(question) {
      state.set(`clients:question:${question.id}`, JSON.stringify(question));
      store.setIn(questions, question.id, question);
    },
    remove({ id }) {
      state.delete(`clients:question:${id}`);
      store.setIn(questions, id, undefined);
    },
  };
  return rows;
}
