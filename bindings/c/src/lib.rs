//! The functions of `include/xmlsyl.h`. This file holds all the pointers, and lets no panic out.
//!
//! Each `unsafe` block rests on the same promise of the caller's: a pointer is null or valid for its size, and nothing else uses
//! what it points to during the call.
#![allow(clippy::missing_safety_doc, reason = "the header is their documentation")]

mod context;
mod headroom;
mod status;

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use xmlsyl_streams::Directive;

use context::Context;
use status::{Failure, Outcome, Status};

#[repr(C)]
pub struct Buffer {
    bytes: *mut u8,
    size: usize,
    position: usize,
}

type Callback = unsafe extern "C" fn(*mut c_void, *const c_char, usize) -> c_int;

fn null(what: &str) -> Failure {
    Status::Argument.because(format!("{what} is NULL"))
}

fn check_bytes(bytes: *const u8, size: usize) -> Outcome<()> {
    let is_sound = !bytes.is_null() && isize::try_from(size).is_ok();
    is_sound.then_some(()).ok_or_else(|| Status::Argument.because("a buffer is NULL, or has an impossible size"))
}

unsafe fn slice<'a>(bytes: *const u8, size: usize) -> Outcome<&'a [u8]> {
    if size == 0 {
        Ok(&[])
    } else {
        check_bytes(bytes, size).map(|()| unsafe { std::slice::from_raw_parts(bytes, size) })
    }
}

unsafe fn slice_mut<'a>(bytes: *mut u8, size: usize) -> Outcome<&'a mut [u8]> {
    if size == 0 {
        return Ok(&mut []);
    }
    check_bytes(bytes, size).map(|()| unsafe { std::slice::from_raw_parts_mut(bytes, size) })
}

/// Does `work`, and leaves its message in the `context`.
fn guarded(context: &mut Context, work: impl FnOnce(&mut Context) -> Outcome) -> Status {
    static SILENCE: Once = Once::new();
    // The usual hook prints.
    SILENCE.call_once(|| panic::set_hook(Box::new(|_| {})));
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(context))).unwrap_or_else(|cause| {
        context.drop_work();
        let text = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
        Err(Status::Internal.because(format!("internal error: {}", text.unwrap_or("a panic"))))
    });
    let Failure { status, message } = outcome.map_or_else(|failure| failure, |status| status.because(""));
    if !(message.is_empty() && context.message.is_empty()) {
        context.message = CString::new(message.replace('\0', "\u{FFFD}")).unwrap_or_default();
    }
    status
}

unsafe fn with_context(context: *mut Context, work: impl FnOnce(&mut Context) -> Outcome) -> Status {
    unsafe { context.as_mut() }.map_or(Status::Argument, |context| guarded(context, work))
}

unsafe fn with_context_or_default(context: *mut Context, work: impl FnOnce(&mut Context) -> Outcome) -> Status {
    match unsafe { context.as_mut() } {
        Some(context) => guarded(context, work),
        None => guarded(&mut Context::default(), work),
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn xmlsyl_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[unsafe(no_mangle)]
pub extern "C" fn xmlsyl_status_string(status: c_int) -> *const c_char {
    status::words(status).as_ptr()
}

#[unsafe(no_mangle)]
pub extern "C" fn xmlsyl_context_new() -> *mut Context {
    Box::into_raw(Box::default())
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn xmlsyl_context_free(context: *mut Context) {
    if !context.is_null() {
        unsafe { xmlsyl_context_reset(context) };
        drop(unsafe { Box::from_raw(context) });
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn xmlsyl_context_message(context: *const Context) -> *const c_char {
    unsafe { context.as_ref() }.map_or(c"", |context| &context.message).as_ptr()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn xmlsyl_context_set(context: *mut Context, parameter: c_int, value: u64) -> Status {
    unsafe { with_context(context, |context| context.set(parameter, value)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn xmlsyl_context_add_dictionary(context: *mut Context, file: *const u8, size: usize) -> Status {
    unsafe { with_context(context, |context| context.add_dictionary(slice(file, size)?)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn xmlsyl_context_add_base(context: *mut Context, file: *const u8, size: usize) -> Status {
    unsafe { with_context(context, |context| context.add_base(slice(file, size)?)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn xmlsyl_context_reset(context: *mut Context) {
    let reset = |context: &mut Context| {
        context.reset();
        Ok(Status::Ok)
    };
    unsafe { with_context(context, reset) };
}

#[unsafe(no_mangle)]
pub extern "C" fn xmlsyl_compress_bound(input_size: usize) -> usize {
    // A block that would grow is stored. The rest is for headers and the index.
    input_size.saturating_add(input_size / 4).saturating_add(4096)
}

type WholeCall = fn(&mut Context, &[u8], &mut [u8], &mut usize) -> Outcome;

unsafe fn in_one_call(
    call: WholeCall,
    context: *mut Context,
    output: *mut u8,
    output_size: *mut usize,
    input: *const u8,
    input_size: usize,
) -> Status {
    let mut size = 0;
    let work = |context: &mut Context| unsafe {
        let room = *output_size.as_ref().ok_or_else(|| null("output_size"))?;
        call(context, slice(input, input_size)?, slice_mut(output, room)?, &mut size)
    };
    let status = unsafe { with_context_or_default(context, work) };
    if let Some(output_size) = unsafe { output_size.as_mut() } {
        *output_size = if matches!(status, Status::Ok | Status::OutputLimit) { size } else { 0 };
    }
    status
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn xmlsyl_compress(
    context: *mut Context,
    output: *mut u8,
    output_size: *mut usize,
    input: *const u8,
    input_size: usize,
) -> Status {
    unsafe { in_one_call(Context::compress, context, output, output_size, input, input_size) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn xmlsyl_decompress(
    context: *mut Context,
    output: *mut u8,
    output_size: *mut usize,
    input: *const u8,
    input_size: usize,
) -> Status {
    unsafe { in_one_call(Context::decompress, context, output, output_size, input, input_size) }
}

type StreamCall = fn(&mut Context, &mut &[u8], &mut &mut [u8], Directive) -> Outcome;

unsafe fn in_stream(
    call: StreamCall,
    context: *mut Context,
    output: *mut Buffer,
    input: *mut Buffer,
    directive: c_int,
) -> Status {
    let work = |context: &mut Context| {
        let output = unsafe { output.as_mut() }.ok_or_else(|| null("output"))?;
        let input = unsafe { input.as_mut() }.ok_or_else(|| null("input"))?;
        let directive = match directive {
            0 => Directive::Continue,
            1 => Directive::Flush,
            2 => Directive::End,
            _ => return Err(Status::Argument.because(format!("there is no directive {directive}"))),
        };
        let unread = unsafe { slice(input.bytes, input.size) }?.get(input.position..);
        let unfilled = unsafe { slice_mut(output.bytes, output.size) }?.get_mut(output.position..);
        let (Some(mut unread), Some(mut unfilled)) = (unread, unfilled) else {
            return Err(Status::Argument.because("a buffer's position is past its size"));
        };
        let outcome = call(context, &mut unread, &mut unfilled, directive);
        input.position = input.size - unread.len();
        output.position = output.size - unfilled.len();
        outcome
    };
    unsafe { with_context(context, work) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn xmlsyl_compress_stream(
    context: *mut Context,
    output: *mut Buffer,
    input: *mut Buffer,
    directive: c_int,
) -> Status {
    unsafe { in_stream(Context::compress_stream, context, output, input, directive) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn xmlsyl_decompress_stream(
    context: *mut Context,
    output: *mut Buffer,
    input: *mut Buffer,
    directive: c_int,
) -> Status {
    unsafe { in_stream(Context::decompress_stream, context, output, input, directive) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn xmlsyl_query(
    context: *mut Context,
    input: *const u8,
    input_size: usize,
    xpath: *const c_char,
    form: c_int,
    callback: Option<Callback>,
    user_data: *mut c_void,
) -> Status {
    let work = |context: &mut Context| {
        let callback = callback.ok_or_else(|| null("callback"))?;
        let xpath = (!xpath.is_null()).then(|| unsafe { CStr::from_ptr(xpath) }).ok_or_else(|| null("xpath"))?;
        let xpath = xpath.to_str().map_err(|_| Status::Argument.because("the XPath is not UTF-8"))?;
        let is_text = match form {
            0 => false,
            1 => true,
            _ => return Err(Status::Argument.because(format!("there is no form {form}"))),
        };
        context.query(unsafe { slice(input, input_size) }?, xpath, is_text, |mut found| {
            found.push('\0');
            match unsafe { callback(user_data, found.as_ptr().cast(), found.len() - 1) } {
                0 => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            }
        })
    };
    unsafe { with_context_or_default(context, work) }
}
