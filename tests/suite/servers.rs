//! The command as a container's first process, and under a filter of system calls.
#![cfg(all(target_os = "linux", feature = "cli"))]

use crate::common::*;

/// Runs its arguments under a filter that kills for what systemd's `SystemCallFilter=~@resources @privileged` forbids.
const CONFINE: &str = r"
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>
#define FORBID(call) BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_##call, 0, 1), BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
int main(int count, char **words) {
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0),
        FORBID(sched_setaffinity) FORBID(sched_setattr) FORBID(sched_setscheduler) FORBID(setpriority) FORBID(setrlimit)
        FORBID(mbind) FORBID(set_mempolicy) FORBID(ioprio_set) FORBID(fchown) FORBID(fchownat) FORBID(mlock)
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
    struct sock_fprog filter = {sizeof steps / sizeof *steps, steps};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) || prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter)) return 99;
    return execvp(words[1], words + 1);
}";

/// Makes a program take itself for the first process, which outlives the signals that it sends itself. A real namespace takes
/// rights that the tests may lack.
const AS_FIRST_PROCESS: &str = "int getpid(void) { return 1; } int raise(int signal) { return 0; }";

#[test]
fn it_makes_no_call_that_a_sandbox_commonly_forbids() {
    let sandbox = Sandbox::new();
    sandbox.write("confine.c", CONFINE);
    sandbox.write("long.xml", sample("readings.xml").repeat(4));
    // On one core, a new thread is sure to start on that of its parent.
    let script = r#"
        set -e; cc confine.c -o confine; cp long.xml want
        core=$(sed -n 's/^Cpus_allowed_list:\s*\([0-9]*\).*/\1/p' /proc/self/status)
        for line in 'c -T2 --rm long.xml' 'd -T2 --rm long.xml.xsyl' 'c -T2 --block-size 64k long.xml' \
            'q -T2 --csv //reading long.xml.xsyl' 'train -q -o my.syldict doc.xml'
        do taskset -c $core ./confine xmlsyl $line >/dev/null; done
        cmp long.xml want"#;
    sandbox.shell(script).ok();
}

#[test]
fn a_signal_ends_a_containers_first_process() {
    for command in ["c -o out.xsyl", "c", "d", "q //a"] {
        let sandbox = Sandbox::new();
        sandbox.write("first.c", AS_FIRST_PROCESS);
        // It is ready once it handles SIGTERM, which is bit 14, and has made any file.
        let has_file = if command.contains("-o") { "ls -A | grep -q xmlsyl-" } else { "true" };
        let script = format!(
            r"cc -shared -fPIC first.c -o first.so; mkfifo in; LD_PRELOAD=./first.so xmlsyl {command} <in & exec 3>in
            until grep -q '^Name:.xmlsyl' /proc/$!/status && grep -q '^SigCgt:.*[4-7c-f]...$' /proc/$!/status && {has_file}
            do sleep 0.01; done
            kill $!; wait $!; echo $?"
        );
        assert_eq!(sandbox.shell(&script).text(), "143\n", "{command}");
        assert_eq!(sandbox.names(), ["doc.xml", "first.c", "first.so", "in"]);
    }
}
