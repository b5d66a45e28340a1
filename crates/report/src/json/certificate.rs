//! The documents of `certify`.

use consfree_analysis as analysis;
use consfree_analysis::internal::CertificateDocument;
use schemars::JsonSchema;
use serde::Serialize;

/// A closed table, which shows that a query has no other results.
#[derive(Serialize, JsonSchema)]
pub struct Certificate<'a> {
    #[schemars(extend("const" = "certificate"))]
    kind: &'static str,
    #[serde(flatten)]
    content: &'a CertificateDocument,
    #[schemars(extend("const" = true))]
    complete: bool,
}

impl<'a> From<&'a analysis::Certificate> for Certificate<'a> {
    fn from(certificate: &'a analysis::Certificate) -> Self {
        Self { kind: "certificate", content: certificate.into(), complete: true }
    }
}

/// A limit stopped the work.
#[derive(Default, Serialize, JsonSchema)]
pub struct NoCertificate {
    #[schemars(extend("const" = false))]
    complete: bool,
}
