// Runs the built bot through one command, so that it saves the code that V8 compiled for that.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startSandbox } from "../packages/sandbox/src/sandbox.ts";

export async function writeCodeCache(): Promise<void> {
  const dir = mkdtempSync(join(tmpdir(), "telerun-build-"));
  const sandbox = await startSandbox();
  const { world, wire, apiRoot } = sandbox;
  writeFileSync(join(dir, "config.toml"), `[[command]]\ncommand = "a"\nregex = '(.*)'\nexec = "echo $1"\n`);
  const env = {
    TELEGRAM_BOT_TOKEN: wire.token,
    TELEGRAM_OWNER_ID: String(world.owner.id),
    TELEGRAM_API_ROOT: apiRoot,
    TELERUN_SAVE_CODE_CACHE: "1",
  };
  const args = ["dist/telerun.js", "bot", "--config", join(dir, "config.toml"), "--data", dir];
  const bot = spawn(process.execPath, args, { env, stdio: ["ignore", "ignore", "inherit"], timeout: 120_000 });
  wire.onCall = (method) => {
    if (method === "setMyCommands" && world.messages().length === 0) world.say("/a b");
    if (method === "sendMessage") bot.kill();
  };
  const [code] = await once(bot, "exit");
  await sandbox.close();
  rmSync(dir, { recursive: true, force: true });
  // It only saves time, and the build may run where the bot cannot, as on a 32-bit builder.
  if (code !== 0) console.warn("The bot did not run here, so it will start without its code cache.");
}
