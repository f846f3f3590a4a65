import Type, { type Static } from 'typebox';
import { invalidField, refuse } from '../../platform/errors.ts';
import { type Column, columnOf, primaryKeyOf, quote, type Table } from './catalogue.ts';
import type { Statement } from './statement.ts';
import { isJsonColumn, isRecord, toParameter } from './values.ts';

export const Ordering = Type.Object({
  column: Type.String(),
  order: Type.Optional(Type.String({ format: 'sort-order', description: 'ASC by default' })),
});

const INTEGER_LIMITS: Record<string, number> = { int2: 2 ** 15, int4: 2 ** 31, int8: 2 ** 63 };

/** `json` has no operators, but means the same as `jsonb`. */
export function comparable({ name, base, is_array }: Column): string {
  return `t.${quote(name)}${base === 'json' ? (is_array ? '::jsonb[]' : '::jsonb') : ''}`;
}

/** One column of a statement, with the ways to put a condition on it. */
class Subject {
  readonly #statement: Statement;
  readonly #column: Column;

  constructor(statement: Statement, column: Column) {
    this.#statement = statement;
    this.#column = column;
  }

  #refuse(problem: string): never {
    throw invalidField(this.#column.name, problem, 'invalid_value');
  }

  #operand(value: unknown): string {
    const column = this.#column;
    const placeholder = this.#statement.parameter(toParameter(column, value, false), column);
    const limit = column.is_array ? undefined : INTEGER_LIMITS[column.base];
    // As in SQL, an integer compares with any number; the cast is only made then, since it rules out the index.
    const isOtherNumber = limit && !(/^-?\d+$/.test(String(value)) && Math.abs(Number(value)) < limit);
    return isOtherNumber ? `${placeholder}::numeric` : placeholder;
  }

  compare(sign: string, value: unknown): string {
    if (value !== null) return `${comparable(this.#column)} ${sign} ${this.#operand(value)}`;
    return sign === '=' || sign === '<>'
      ? this.is(null, sign === '<>')
      : this.#refuse(`cannot be ${sign} null`);
  }

  is(value: unknown, isNegated: boolean): string {
    if (value !== null && (typeof value !== 'boolean' || this.#column.base !== 'bool')) {
      this.#refuse('takes null for $is and $not, or true or false if it is a boolean');
    }
    return `t.${quote(this.#column.name)} is ${isNegated ? 'not ' : ''}${value}`;
  }

  /** A null in the list stands for `is null`, as it does in equality. */
  isIn(values: unknown, isNegated: boolean): string {
    if (!Array.isArray(values)) this.#refuse('takes a list for $in and $nin');
    if (values.length === 0) return String(isNegated);
    const operands = values.filter((value) => value !== null).map((value) => this.#operand(value));
    const tests = [
      ...(operands.length > 0 ? [`${comparable(this.#column)} in (${operands})`] : []),
      ...(values.includes(null) ? [this.is(null, false)] : []),
    ];
    return `${isNegated ? 'not ' : ''}(${tests.join(' or ')})`;
  }

  like(keyword: string, pattern: unknown): string {
    if (typeof pattern !== 'string') this.#refuse('takes a string for $like and $ilike');
    if (/(?<!\\)(\\\\)*\\$/.test(pattern)) this.#refuse('has a pattern that ends in a lone backslash');
    return `t.${quote(this.#column.name)}::text ${keyword} ${this.#statement.parameter(pattern, this.#column)}`;
  }
}

const operators = new Map<string, (subject: Subject, value: unknown) => string>([
  ['$eq', (subject, value) => subject.compare('=', value)],
  ['$neq', (subject, value) => subject.compare('<>', value)],
  ['$gt', (subject, value) => subject.compare('>', value)],
  ['$gte', (subject, value) => subject.compare('>=', value)],
  ['$lt', (subject, value) => subject.compare('<', value)],
  ['$lte', (subject, value) => subject.compare('<=', value)],
  ['$in', (subject, value) => subject.isIn(value, false)],
  ['$nin', (subject, value) => subject.isIn(value, true)],
  ['$like', (subject, value) => subject.like('like', value)],
  ['$ilike', (subject, value) => subject.like('ilike', value)],
  ['$is', (subject, value) => subject.is(value, false)],
  ['$not', (subject, value) => subject.is(value, true)],
]);

function conditionsOn(statement: Statement, name: string, filter: unknown): string[] {
  const column = columnOf(statement.table, name);
  const subject = new Subject(statement, column);
  if (!isRecord(filter)) return [subject.compare('=', filter)];
  const keys = Object.keys(filter);
  const isDocument = isJsonColumn(column) && keys.length > 0 && !keys.some((key) => key.startsWith('$'));
  if (isDocument) return [subject.compare('=', filter)];
  return keys.map((key) => {
    const apply =
      operators.get(key) ??
      refuse(
        'unknown_operator',
        `"${key.slice(0, 100)}" on ${name} is none of: ${[...operators.keys()].join(', ')}`,
      );
    return apply(subject, filter[key]);
  });
}

export function conditionOf(statement: Statement, where: Record<string, unknown>): string {
  return (
    Object.entries(where)
      .flatMap(([name, filter]) => conditionsOn(statement, name, filter))
      .join(' and ') || 'true'
  );
}

/** For a write. JSON drops undefined values, so an empty filter is most likely a condition that got lost. */
export function requiredConditionOf(statement: Statement, where: Record<string, unknown>): string {
  const conditions = Object.entries(where).flatMap(([name, filter]) => {
    const own = conditionsOn(statement, name, filter);
    if (own.length === 0) throw invalidField(`where.${name}`, 'holds no condition');
    return own;
  });
  if (conditions.every((condition) => condition === 'true')) {
    throw invalidField('where', 'must hold a condition, or every row would be affected');
  }
  return conditions.join(' and ');
}

/** Ends with the primary key, so that pages neither repeat nor skip rows. */
export function orderOf(table: Table, orderings: Static<typeof Ordering>[]): string {
  const rest = primaryKeyOf(table).filter((name) => !orderings.some(({ column }) => column === name));
  const last = orderings.at(-1)?.order;
  const terms = [...orderings, ...rest.map((column) => ({ column, order: last }))].map(
    ({ column, order }) =>
      `${comparable(columnOf(table, column))} ${/^desc$/i.test(order ?? '') ? 'desc' : 'asc'}`,
  );
  return terms.length > 0 ? `order by ${terms}` : '';
}
