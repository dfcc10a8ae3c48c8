const [stats, history] = await Promise.all(
  ["stats", "history"].map(async (route) => (await fetch(`api/v1/${route}`)).json()),
);
const totals = Object.entries(stats.by_status).map(([status, count]) => `${count} ${status}`);
document.getElementById("totals")?.append(`${stats.total} commands: ${totals.join(", ")}`);
for (const { tstamp, command, username, status } of history.items) {
  const row = document.querySelector("table")?.insertRow();
  for (const text of [new Date(tstamp).toLocaleString(), command, username ?? "", status])
    row?.insertCell().append(text);
}

export {};
