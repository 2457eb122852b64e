// Go maps each character to one character, whatever stands beside it. JavaScript turns ß into SS, and Σ into ς at a word's end.

const ASCII = /^[ -~]*$/;

function isOneCharacter(text: string): boolean {
  return [...text].length === 1;
}

export function lowerCase(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  // Only İ gives more than one character: an i, then a combining dot.
  return Array.from(text, (character) => [...character.toLowerCase()][0]).join('');
}

function upperCharacter(character: string): string {
  const upper = character.toUpperCase();
  if (isOneCharacter(upper)) return upper;
  // A Greek letter with an iota below has a capital of its own, which JavaScript spells as two letters.
  const [base, ...marks] = character.normalize('NFD');
  const capital = (base.toUpperCase() + marks.join('')).normalize('NFC');
  return marks.includes('\u0345') && isOneCharacter(capital) ? capital : character;
}

export function upperCase(text: string): string {
  return ASCII.test(text) ? text.toUpperCase() : Array.from(text, upperCharacter).join('');
}
