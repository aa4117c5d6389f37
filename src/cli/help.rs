//! For each subcommand, its examples and those of the shared flags that apply to it, and how `--help` shows them.

use clap::{Arg, Command};

pub const EXIT_STATUS: &str = "0 done, 1 failed, 2 wrong usage, 3 no match under --exit-status.";

/// A command line, and what it does.
pub type Example = (&'static str, &'static str);

pub const EXAMPLES: &[Example] = &[
    ("xmlsyl c dump.xml", "compress to dump.xml.xsyl; the source stays"),
    ("xmlsyl d doc.xml.xsyl", "get the same bytes back"),
    ("xmlsyl q --text //title doc.xml.xsyl", "query without unpacking"),
    ("xmlsyl schema dump.xml", "see what it holds, and how to make a table"),
    ("xmlsyl q --csv //page dump.xml", "make the table"),
    ("tar -I xmlsyl -cf all.tar.xsyl manual/", "with no subcommand it acts as gzip does"),
];

pub struct Topic {
    name: &'static str,
    pub examples: &'static [Example],
    /// The ids of the shared flags that apply.
    flags: &'static str,
    /// Those that do nothing and yet draw no warning, since scripts written for gzip give such as `-k` to anything.
    tolerated: &'static str,
    /// What some of them mean here.
    meanings: &'static [(&'static str, &'static str)],
}

const READING_MEMORY: (&str, &str) = ("memory", "The most memory to take [default: 1G]");
const BASES: (&str, &str) = ("patch_from", "The base of a patch, or a folder that has it; it may be repeated");
const MEMBERS: (&str, &str) = ("member", "Only the members of a tar, a zip or a 7z that match; it may be repeated");
const ERRORS_ONLY: (&str, &str) = ("quiet", "Print no warnings");

const TOPICS: &[Topic] = &[
    Topic {
        name: "compress",
        examples: &[
            ("xmlsyl c dump.xml", "write dump.xml.xsyl"),
            ("xmlsyl c -4 --rm dump.xml", "quick to query; check it, and remove the source"),
            ("xmlsyl c --index //page/title dump.xml", "find a page by its title at once"),
            ("xmlsyl c --best -r manual/", "every file in a folder, as small as can be"),
            ("xmlsyl c --patch-from mon.xml tue.xml", "a patch, which needs mon.xml"),
            ("xmlsyl c report.docx", "a zipped file comes back bit for bit"),
            ("xmlsyl c --unpack dump.xml.gz", "recompress what it holds, as dump.xml.xsyl"),
        ],
        flags: "dict patch_from threads memory member recursive quiet verbose stdout output output_dir suffix no_name force keep rm \
                level fast best unpack flush_timeout verify mode coder lang block_size long no_long index path \
                settings drop_whitespace strict",
        tolerated: "",
        meanings: &[
            ("dict", "Use a dictionary made by `train`"),
            (
                "memory",
                "Keep to this with fewer threads; below 400M with shorter copies, and below 120M shorter blocks",
            ),
            ("patch_from", "Make a patch that copies from the file OLD, and cannot be read without it"),
            ("member", "With --unpack, the member of a tar, a zip or a 7z to take"),
            ("force", "Overwrite, follow a symbolic link, or write to a terminal"),
        ],
    },
    Topic {
        name: "decompress",
        examples: &[
            ("xmlsyl d doc.xml.xsyl", "write doc.xml"),
            ("xmlsyl d -c doc.xml.xsyl", "print it"),
            ("xmlsyl d -c --member manual/intro.xml docs.tar.xsyl", "print one member"),
            ("xmlsyl d -c --patch-from . doc.xml.xsyl", "a patch; its bases are here"),
            ("xmlsyl d --salvage doc.xml.xsyl", "save what is left of a damaged file"),
        ],
        flags: "dict patch_from threads memory member recursive quiet verbose stdout output output_dir suffix force keep rm salvage blocks",
        tolerated: "no_name verify flush_timeout long no_long",
        meanings: &[
            READING_MEMORY,
            BASES,
            ("member", "Only this member of a tar, a zip or a 7z, with -c or -o"),
            ("force", "Overwrite, or follow a symbolic link; with -c, pass other input through"),
        ],
    },
    Topic {
        name: "test",
        examples: &[
            ("xmlsyl t doc.xml.xsyl", "exit with 0 if it is whole"),
            ("xmlsyl t -r -v .", "check every compressed file here, and say so"),
        ],
        flags: "dict patch_from threads memory member recursive quiet verbose suffix salvage blocks",
        tolerated: "keep force verify long no_long",
        meanings: &[
            READING_MEMORY,
            BASES,
            ("member", "Only this member of a tar, a zip or a 7z"),
            ("salvage", "Read on past damage, and list what is lost"),
        ],
    },
    Topic {
        name: "info",
        examples: &[
            ("xmlsyl i doc.xml.xsyl", "sizes, mode, language and blocks"),
            ("xmlsyl i -v doc.xml.xsyl", "what each container costs"),
            ("xmlsyl i --members docs.tar.xsyl", "the files in an archive"),
        ],
        flags: "dict patch_from memory recursive verbose suffix",
        tolerated: "keep stdout threads quiet",
        meanings: &[READING_MEMORY, BASES, ("verbose", "Describe each container too")],
    },
    Topic {
        name: "query",
        examples: &[
            ("xmlsyl q --text //title doc.xml.xsyl", "the text of each match"),
            ("xmlsyl q --count //title -r manual/", "how many each file has"),
            ("xmlsyl q --csv //page --field id=revision/id dump.xml.gz", "columns that you name"),
            ("xmlsyl q --parquet //page dump.xml -o pages.parquet", "all values, nested and typed"),
        ],
        flags: "dict patch_from threads memory member recursive quiet verbose output force blocks",
        tolerated: "keep stdout",
        meanings: &[
            ("verbose", "Say how many blocks of each file were read"),
            READING_MEMORY,
            BASES,
            MEMBERS,
            ERRORS_ONLY,
            ("output", "With --parquet, write to this file"),
            ("force", "Overwrite that file"),
            ("blocks", "Only the matches that start in blocks A to B-1, counted from 0"),
        ],
    },
    Topic {
        name: "schema",
        examples: &[
            ("xmlsyl schema dump.xml", "its paths, and likely rows"),
            ("xmlsyl schema --row //page dump.xml", "the columns of those rows"),
            ("xmlsyl schema --row //page --json dump.xml > page.json", "keep them, for query --schema"),
        ],
        flags: "dict patch_from threads memory member recursive quiet",
        tolerated: "keep stdout verbose",
        meanings: &[READING_MEMORY, BASES, MEMBERS, ERRORS_ONLY],
    },
    Topic {
        name: "explain",
        examples: &[
            ("xmlsyl explain dump.xml", "its codes and syllables, and what each way would cost"),
            ("xmlsyl explain --mode xmill dump.xml", "its containers and their types"),
        ],
        flags: "dict recursive level fast best mode coder lang block_size path settings",
        tolerated: "keep stdout threads memory quiet verbose unpack verify long no_long index drop_whitespace strict",
        meanings: &[],
    },
    Topic {
        name: "train",
        examples: &[
            ("xmlsyl train samples/ -o my.syldict", "learn from your messages; use it with -D"),
            ("xmlsyl train --dtd orders.dtd -o my.syldict", "or from their DTD alone"),
        ],
        flags: "patch_from member quiet output force lang",
        tolerated: "keep dict threads memory recursive verbose",
        meanings: &[BASES, MEMBERS, ("output", "Write the dictionary to this file"), ("force", "Overwrite that file")],
    },
    Topic {
        name: "completions",
        examples: &[("xmlsyl completions bash > xmlsyl.bash", "then source it from ~/.bashrc")],
        flags: "",
        tolerated: "",
        meanings: &[],
    },
    Topic {
        name: "man",
        examples: &[("xmlsyl man > xmlsyl.1", "then read it with man ./xmlsyl.1")],
        flags: "",
        tolerated: "",
        meanings: &[],
    },
];

fn is_among(flag: &Arg, ids: &str) -> bool {
    ids.split_whitespace().any(|id| flag.get_id() == id)
}

impl Topic {
    pub fn named(name: &str) -> Option<&'static Topic> {
        TOPICS.iter().find(|topic| topic.name == name)
    }

    pub fn of(subcommand: &Command) -> Option<&'static Topic> {
        Topic::named(subcommand.get_name())
    }

    pub fn takes(&self, shared: &Arg) -> bool {
        is_among(shared, self.flags)
    }

    pub fn tolerates(&self, shared: &Arg) -> bool {
        self.takes(shared) || is_among(shared, self.tolerated)
    }

    fn shown(&self, flag: Arg) -> Arg {
        if !flag.is_global_set() {
            return flag;
        }
        let meaning = self.meanings.iter().find(|(id, _)| flag.get_id() == id);
        let is_idle = !self.takes(&flag);
        meaning.iter().fold(flag, |flag, (_, meaning)| flag.help(meaning)).hide(is_idle)
    }
}

fn listed(examples: &[Example]) -> String {
    let width = examples.iter().map(|(line, _)| line.len()).max().unwrap_or(0);
    examples.iter().fold("Examples:".into(), |text, (line, meaning)| format!("{text}\n  {line:width$}   {meaning}"))
}

/// A command cannot parse once its flags have moved, so only a copy's do.
fn own_flags_first(subcommand: Command) -> Command {
    let shared = subcommand.get_arguments().filter(|flag| flag.is_global_set());
    let help = shared.fold(subcommand.clone(), |copy, flag| copy.mut_arg(flag.get_id(), |same| same)).render_help();
    subcommand.override_help(help)
}

/// `command`, as its help is shown.
pub fn explained(command: Command) -> Command {
    let mut command = command.before_help(listed(EXAMPLES)).after_help(format!("Exit status: {EXIT_STATUS}"));
    command.build();
    command.mut_subcommands(|subcommand| match Topic::of(&subcommand) {
        Some(topic) => {
            own_flags_first(subcommand.before_help(listed(topic.examples)).mut_args(|flag| topic.shown(flag)))
        }
        None => subcommand,
    })
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;
    use crate::cli::args::Arguments;

    #[test]
    fn every_subcommand_has_a_topic_whose_flags_exist_and_are_shared() {
        let mut command = Arguments::command().disable_help_subcommand(true);
        command.build();
        for subcommand in command.get_subcommands() {
            let topic = Topic::of(subcommand).unwrap();
            let flag = |id: &str| command.get_arguments().find(|flag| flag.get_id() == id).unwrap();
            assert!(topic.flags.split_whitespace().all(|id| flag(id).is_global_set()));
            assert!(topic.tolerated.split_whitespace().all(|id| flag(id).is_global_set() && !topic.takes(flag(id))));
            assert!(topic.meanings.iter().all(|(id, _)| topic.takes(flag(id))));
        }
    }
}
