import { join } from "node:path";
import { expect, test } from "vitest";
import { migrate } from "../../packages/shared/src/migrations.ts";
import { connect } from "../../packages/shared/src/sqlite.ts";
import { launch, TELERUN } from "../support/built.ts";
import { insertRow } from "../support/history.ts";
import { stage, until } from "../support/rig.ts";

test("an update needs room for one copy, also where a start that was killed has left one", async () => {
  const s = await stage("");
  const old = join(s.dir, "old.db");
  const sqlite = connect(old);
  sqlite.pragma("journal_mode = WAL");
  migrate(sqlite, 2);
  insertRow(sqlite, { output: "x".repeat(8_000_000) });
  sqlite.close();
  const script = `mkdir $TELERUN_DATA; mount -t tmpfs -o size=18m none $TELERUN_DATA; cd $TELERUN_DATA
    cp ${old} telerun.db; cp ${old} telerun-format-2.db; head -c 2000000 ${old} > telerun-format-2.db.1.partial
    exec ${process.execPath} ${TELERUN} bot`;
  await launch(["unshare", "--mount", "sh", "-ec", script], s.env).match(/connected to Telegram/);
  s.world.say("/history");
  await until(() => s.texts().length > 0);
  expect(s.texts()[0]).toContain("/a");
});
