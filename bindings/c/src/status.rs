//! The header's `xmlsyl_status`, and which one each error has.

use std::ffi::{CStr, c_int};
use std::io::ErrorKind;

use xmlsyl::{Error, Remedy};

macro_rules! statuses {
    ($($name:ident = $code:literal, $words:literal;)*) => {
        #[derive(Clone, Copy, PartialEq)]
        #[repr(C)]
        pub enum Status {
            $($name = $code,)*
        }

        pub fn words(status: c_int) -> &'static CStr {
            match status {
                $($code => $words,)*
                _ => c"unknown status",
            }
        }
    };
}

statuses! {
    Ok = 0, c"done";
    NeedsInput = 1, c"more input is needed";
    NeedsOutput = 2, c"more room for output is needed";
    Warning = 3, c"the answer may be affected";
    Argument = -1, c"wrong argument";
    NotXmlsyl = -2, c"not an xmlsyl file";
    Truncated = -3, c"the input is cut short";
    Damaged = -4, c"the input is damaged";
    Unsupported = -5, c"the input needs a newer xmlsyl, or a codec that this library lacks";
    Dictionary = -6, c"a dictionary is missing or unsound";
    Base = -7, c"the base of a patch is missing";
    Memory = -8, c"not enough memory";
    OutputLimit = -9, c"the output is too large";
    XmlLimit = -10, c"the document passes a limit";
    Internal = -11, c"internal error";
}

/// Any status but `Ok` and those of a stream that pauses.
pub struct Failure {
    pub status: Status,
    pub message: String,
}

pub type Outcome<T = Status> = Result<T, Failure>;

impl Status {
    pub fn because(self, message: impl Into<String>) -> Failure {
        Failure { status: self, message: message.into() }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match &error {
            Error::Expression { .. } | Error::Invalid { .. } => Status::Argument,
            Error::Io(inner) if inner.kind() == ErrorKind::InvalidInput => Status::Argument,
            Error::Io(inner) if inner.kind() == ErrorKind::OutOfMemory => Status::Memory,
            Error::NotCompressed { .. } => Status::NotXmlsyl,
            Error::Truncated { .. } => Status::Truncated,
            Error::UnknownVersion { .. } | Error::MissingCodec { .. } => Status::Unsupported,
            Error::WrongDictionary { .. } | Error::BadDictionary { .. } => Status::Dictionary,
            Error::WrongBase { .. } => Status::Base,
            Error::MemoryLimit { .. } | Error::Limit { remedy: Some(Remedy::MemoryLimit), .. } => Status::Memory,
            Error::Limit { .. } => Status::XmlLimit,
            _ => Status::Damaged,
        };
        status.because(error.with_advice(setting_name))
    }
}

pub fn setting_name(remedy: &Remedy) -> Option<String> {
    Some(match remedy {
        Remedy::MemoryLimit => "XMLSYL_MEMORY_LIMIT".into(),
        Remedy::Dictionary => "xmlsyl_context_add_dictionary".into(),
        Remedy::Base => "xmlsyl_context_add_base".into(),
        Remedy::Dtd => "the command's --dtd".into(),
        Remedy::IgnoreDtd => "the command's --no-dtd".into(),
        Remedy::Namespace(_) => "the command's --ns".into(),
        _ => return None,
    })
}
