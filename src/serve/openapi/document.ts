export function describeApi(_limits: object, _hasToken: boolean): object {
  return { openapi: '3.1.0' };
}
