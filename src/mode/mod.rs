pub mod syl;
pub const MOST_NAMES: usize = 1 << 16;
pub fn can_model(lexed: &crate::xml::lexer::Lexed<'_>) -> bool { lexed.shapes.longest_piece <= 255 }
