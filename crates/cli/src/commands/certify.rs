//! `consfree certify`

use consfree_report::json::certificate::{Certificate, NoCertificate};

use crate::flags::{ClosureFlags, QueryFlags, ReadingFlags};
use crate::limits::watch;
use crate::output::{Console, Exit, Failure};

/// Print all results of a query as JSON, with a certificate that there are no others
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  consfree certify dyck.cf 1101 > certificate.json\n  consfree verify dyck.cf certificate.json"
)]
pub(crate) struct Certify {
    #[command(flatten)]
    query: QueryFlags,
    /// Accepted like everywhere else; the output is always JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    closures: ClosureFlags,
}

impl Certify {
    pub fn run(self, console: &mut Console) -> Result<Exit, Failure> {
        let options = watch(console, self.closures.options(), NoCertificate::default);
        let program = self.reading.load(&self.query.program, console)?;
        let query = self.query.query()?;
        console.warn(&program.warnings_for(&query));
        Ok(match program.certify(&query, &options)? {
            Ok(certificate) => console.answer(&Certificate::from(&certificate), None, |_| Ok(())),
            Err(stop) => console.answer(&NoCertificate::default(), Some(&stop), |_| Ok(())),
        }?)
    }
}
