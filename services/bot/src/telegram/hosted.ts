/** The Bot API that Telegram hosts. A self-hosted server has other limits. */
export const HOSTED_API = "https://api.telegram.org";
