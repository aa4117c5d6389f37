//! The built-in dictionaries, as a part of the program.

use crate::format::ids::BuiltIn;

static FILES: [(BuiltIn, &[u8]); 3] = [
    (BuiltIn::Czech, include_bytes!("../../dictionaries/cs.syldict")),
    (BuiltIn::English, include_bytes!("../../dictionaries/en.syldict")),
    (BuiltIn::German, include_bytes!("../../dictionaries/de.syldict")),
];

pub fn built_in_file(built_in: BuiltIn) -> Option<&'static [u8]> {
    FILES.iter().find(|(known, _)| *known == built_in).map(|&(_, file)| file)
}
