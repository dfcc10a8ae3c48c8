// Builds the parts of this folder.

import { readFileSync } from "node:fs";
import type { Logger } from "@telerun/shared/logger";
import type { Dialogs } from "../../dispatch/dialog/dialogs.ts";
import type { DialogFlow } from "../../dispatch/dialog/flow.ts";
import type { Dispatch } from "../../dispatch/dispatch.ts";
import type { Rates } from "../../dispatch/rates.ts";
import type { Attempt } from "../../model/attempt.ts";
import type { LiveConfig } from "../../model/config.ts";
import type { Content } from "../../model/message.ts";
import type { Timing } from "../../model/timing.ts";
import type { Outbox } from "../../replies/outbox.ts";
import type { Jobs } from "../../runs/jobs.ts";
import { createQuestionRows } from "../../store/client-questions.ts";
import { createClientRuns } from "../../store/client-runs.ts";
import type { History } from "../../store/history.ts";
import type { Spool } from "../../store/spool.ts";
import type { State } from "../../store/state.ts";
import type { Store } from "../../store/store.ts";
import { createCalls } from "./calls.ts";
import { createQuestions, type Questions } from "./questions.ts";
import { createRoutes, type Serve } from "./routes.ts";
import { createRuns } from "./runs.ts";
import { Waits } from "./waits.ts";

/** MCP clients give up after 60 s. */
const WAIT_MS = 50_000;

export interface Deps {
  live: LiveConfig;
  store: Store;
  state: State;
  history: Pick<History, "onFinish">;
  spool: Spool;
  outbox: Outbox;
  rates: Rates;
  jobs: Pick<Jobs, "list" | "end">;
  dialogs: Pick<Dialogs, "list">;
  flow: Pick<DialogFlow, "take">;
  dispatch: Dispatch;
  recover(): void;
  timing: Pick<Timing, "dialogMs"> & { clientWaitMs?: number };
  stopping: AbortSignal;
  log: Logger;
}

export interface Service {
  serve: Serve;
  onResult(attempt: Attempt, contents: Content[]): void;
  listener: Questions["listener"];
  onReload(): void;
}

export function createService(deps: Deps): Service {
  const { store, state, history, spool, timing, log } = deps;
  const [rows, waits] = [createClientRuns(store), new Waits()];
  const runs = createRuns({ ...deps, rows });
  const onEnd = (id: number): void => waits.wake(id);
  const questions = createQuestions({
    ...deps,
    rows: createQuestionRows(store, state),
    lifeMs: timing.dialogMs,
    onEnd,
  });
  const calls = createCalls({ ...deps, rows, runs, questions, waits, waitMs: timing.clientWaitMs ?? WAIT_MS });
  history.onFinish(({ id }) => onEnd(id));
  questions.sweep();

  /** A picture that cannot be read must not keep the outcome from being stored. */
  function readPicture(contents: Content[]): Buffer | undefined {
    const file = contents.find((content) => content.file?.photo)?.file;
    try {
      return file && readFileSync(spool.path(file.spool));
    } catch (err) {
      return void log.warn({ err }, "could not keep a picture for a client");
    }
  }

  return {
    serve: createRoutes({ ...deps, calls }),
    listener: questions.listener,
    onResult({ id, origin }, contents) {
      const picture = readPicture(contents);
      if (picture && origin.client) rows.savePicture(origin.client.name, id, picture);
    },
    onReload() {
      questions.sweep();
      waits.wake();
    },
  };
}
