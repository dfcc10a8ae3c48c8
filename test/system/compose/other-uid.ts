import { describe, expect, test } from "vitest";
import { command } from "../../support/rig.ts";
import { LONG, manual, useInstallation } from "./pi.ts";

describe("a user whose uid is not 1000", LONG, () => {
  const ada = useInstallation("ada");

  test("keeps the history, and can then use init, host add, an editor, git and the backup", async () => {
    await ada.append(".env", `TELEGRAM_BOT_TOKEN=${ada.chat.token}`);
    await ada.start("docker compose up -d --build");
    expect(await ada.chat.ask("/hello Ada Lovelace")).toBe("Hello Ada Lovelace");
    const before = await ada.rows();
    // What release 14ad3cc advised.
    await ada.sh("sudo chown -R 1000:1000 config");

    await ada.start(manual("If your uid is not 1000")[0]);
    expect(await ada.rows()).toEqual(before);
    await ada.sh("docker compose run --rm bot init");
    await ada.addHost();
    await ada.append(
      "config/config.toml",
      command("there", "whoami", 'host = "pi"') + command("here", "touch ~/a; id -u"),
    );
    await ada.sh("rm config/config.example.toml && git checkout config && git pull");
    await ada.chat.ask("/reload");
    expect([await ada.chat.ask("/there"), await ada.chat.ask("/here")]).toEqual(["ada", "1001"]);
    await ada.sh(manual("Back up")[0]);
    expect(await ada.rows("~ada/telerun-backups/*.db")).toEqual(await ada.rows());
  });

  test("needs no chown for new volumes, or for a data folder of their own", async () => {
    await ada.start("docker compose down --volumes && docker compose up -d");
    expect(await ada.chat.ask("/here")).toBe("1001");
    const mounted = '{ volumes: ["./data:/data"] }';
    await ada.append("docker-compose.override.yml", `services: { bot: ${mounted}, stats: ${mounted} }`);
    await ada.start("mkdir data && docker compose up -d");
    await ada.chat.ask("/here");
    expect(await ada.rows("~ada/telerun/data/telerun.db")).toHaveLength(1);
  });
});
