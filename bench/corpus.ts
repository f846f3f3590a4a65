// A made-up library, the same in every run. Words follow Zipf's law, and letters their frequency in English.

const LETTERS =
  'eeeeeeeeeeeetttttttttaaaaaaaaoooooooiiiiiiinnnnnnnsssssshhhhhrrrrrrddddllllcccuuummwffggyppbvkxz';
const VOCABULARY_SIZE = 60_000;
/** The commonest words are the likes of "the" and "with", which fill texts but nobody searches for. */
const STOP_WORDS = 100;

export interface Work {
  title: string;
  authors: string[];
  year: number;
  doi: string;
  abstract: string;
  /** A word of its title that is no stop word. */
  topic: string;
}

let state = 1;

function random(): number {
  state = (state * 48_271) % 2_147_483_647;
  return state / 2_147_483_647;
}

function madeUpWord(length: number): string {
  return Array.from({ length }, () => LETTERS[Math.floor(random() * LETTERS.length)]).join('');
}

const vocabulary = Array.from({ length: VOCABULARY_SIZE }, (_, rank) =>
  madeUpWord(rank < STOP_WORDS ? 2 + (rank % 3) : 5 + (rank % 6)),
);
const surnames = Array.from({ length: 40_000 }, (_, index) => madeUpWord(5 + (index % 4)));

export const commonestWord: string = vocabulary[1];

function word(fromRank: number = 1): string {
  return vocabulary[Math.floor(fromRank * (VOCABULARY_SIZE / fromRank) ** random())];
}

function words(count: number): string {
  return Array.from({ length: count }, () => word()).join(' ');
}

function newWork(number: number): Work {
  const topic = word(STOP_WORDS);
  return {
    topic,
    title: `${words(4)} ${topic} ${words(5)}`,
    authors: [1, 2, 3].map(() => `${surnames[Math.floor(random() * surnames.length)]}, ${madeUpWord(5)}`),
    year: 1980 + (number % 45),
    doi: `10.5555/${madeUpWord(4)}.${number}`,
    abstract: words(150),
  };
}

export function newWorks(count: number): Work[] {
  return Array.from({ length: count }, (_, number) => newWork(number));
}

export function toBibtex(works: Work[]): string {
  return works
    .map(
      ({ title, authors, year, doi, abstract }) =>
        `@article{${doi}, title = {${title}}, author = {${authors.join(' and ')}}, year = ${year}, doi = {${doi}}, abstract = {${abstract}}}`,
    )
    .join('\n');
}
