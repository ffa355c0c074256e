export const EXIT = { failed: 1, usage: 2, incomplete: 3 } as const;
