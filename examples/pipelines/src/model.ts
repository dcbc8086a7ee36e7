export class Model {}

export class Entity extends Model {}
