/** Two pixels by two. */
export const png = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAIAAAACCAIAAAD91JpzAAAAFklEQVR42mP4sCXqTpQbg01Pk4ZbBQAuJgWrYyfLEgAAAABJRU5ErkJggg==",
  "base64",
);
