//! readers for the ARI and WST rewriting formats.
