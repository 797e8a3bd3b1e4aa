// Finds names by what the user types, without regard to case, accents or punctuation.

// These letters have no separate accent to take off.
const PLAIN_LETTERS = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ð: 'd', þ: 'th', ı: 'i' };

export function fold(text) {
  return text.normalize('NFKD').toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .replace(/[^a-z]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .trim();
}

/** A test of folded text: does it hold every typed word, in any order? */
export function matcher(typed) {
  const words = fold(typed).split(' ');
  return (folded) => words.every((word) => folded.includes(word));
}
