import xterm from "@xterm/headless";

export const { Terminal } = xterm;
