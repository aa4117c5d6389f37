//! `man`: one page with the shared flags, and a section for each subcommand that has flags of its own.

use std::io::{self, Write};

use clap_mangen::Man;

pub fn render(mut command: clap::Command, out: &mut Vec<u8>) -> io::Result<()> {
    command.build();
    let page = Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    page.render_subcommands_section(out)?;
    page.render_options_section(out)?;
    for subcommand in command.get_subcommands() {
        let own = || subcommand.get_arguments().filter(|flag| !flag.is_global_set() && flag.get_id() != "help");
        if own().any(|flag| !flag.is_positional()) {
            let groups = subcommand
                .get_groups()
                .filter(|group| group.get_args().all(|id| own().any(|flag| flag.get_id() == id)));
            let alone = clap::Command::new("xmlsyl")
                .disable_help_flag(true)
                .groups(groups.cloned())
                .args(own().map(|flag| flag.clone().help_heading(None)));
            let mut section = Vec::new();
            Man::new(alone).render_options_section(&mut section)?;
            let title = format!(".SH \"OPTIONS OF {}\"", subcommand.get_name().to_uppercase());
            out.write_all(String::from_utf8_lossy(&section).replace(".SH OPTIONS", &title).as_bytes())?;
        }
    }
    page.render_extra_section(out)?;
    page.render_version_section(out)
}
