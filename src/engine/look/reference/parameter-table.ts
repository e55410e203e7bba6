import * as z from 'zod';

const cell = (content: string): string => content.replaceAll('|', '\\|');

/** A Markdown table of an object schema's `shape`. Fields without a description, such as `type`, are left out. */
export function parameterTable(shape: z.ZodRawShape): string {
  const rows = Object.entries(shape).flatMap(([name, schema]) => {
    const { description, takes = '', range = '' } = z.globalRegistry.get(schema) ?? {};
    const cells = [`\`${name}\``, String(takes), defaultOf(schema), String(range)];
    return description ? [`| ${[...cells, description].map(cell).join(' | ')} |`] : [];
  });
  return ['| Parameter | Takes | Default | Range | Meaning |', '|-|-|-|-|-|', ...rows].join('\n');
}

function defaultOf(schema: z.core.$ZodType): string {
  if (schema instanceof z.ZodPrefault || schema instanceof z.ZodDefault) {
    return `\`${JSON.stringify(schema.def.defaultValue).replaceAll(',', ', ')}\``;
  }
  return schema instanceof z.ZodOptional ? '' : 'required';
}
