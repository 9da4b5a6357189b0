/** A constant, since a bundle has no package.json beside it. A test keeps the two equal. */
export const USER_AGENT = 'nestjs-graphql-join/0.1.0';
