export interface JoinFieldDeclaration {
  readonly typeName: string;
  readonly fieldName: string;
  /** SDL, such as `[Book!]!`. */
  readonly type: string;
  /** SDL, such as `after: Int! = 1900`. */
  readonly args?: string;
  readonly description?: string;
  readonly deprecationReason?: string;
  readonly isInterface?: boolean;
}

/** The `typeDefs` that a `@Join` or a `@Computed` stands for. */
export function joinFieldSdl(declaration: JoinFieldDeclaration): string {
  const { typeName, fieldName, type, args, description, deprecationReason, isInterface } =
    declaration;
  // A JSON string is a GraphQL string, so any description stays text.
  const about = description ? `  ${JSON.stringify(description)}\n` : '';
  const parameters = args?.trim() ? `(${args})` : '';
  const deprecated =
    deprecationReason === undefined
      ? ''
      : ` @deprecated(reason: ${JSON.stringify(deprecationReason)})`;
  const kind = isInterface ? 'interface' : 'type';
  return `extend ${kind} ${typeName} {\n${about}  ${fieldName}${parameters}: ${type}${deprecated}\n}`;
}
