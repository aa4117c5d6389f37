fn main() { xmlsyl::lab() }
