#import "layout.typ": *
#import "results.typ": *

#heading(numbering: none)[Data, code and provenance]

#pdf.attach("design.json", mime-type: "application/json", description: "The settings of this run")
The method is the authors'. The text, the code and any errors are ours. The Nelson-Plosser series
come from the R package `urca`, and the bond yields are the FRED series AAA and BAA. One Snakemake
workflow @molder2021 computed every result and typeset this article, and a conclusion is printed only
while the run bears it out. It used `mlroot` #facts.version on Python #facts.python, with
#listed(facts.libraries.pairs().map(((name, version)) => [#name~#version])). Every random stream
derives from the seed #raw(facts.seed). This PDF has the settings attached, as `design.json`. The
SHA-256 checksum of that file is
#align(center, block(above: 0.9em, below: 0.9em, text(size: 9.5pt, raw(facts.checksum))))
With it in the project's folder, this command rebuilds the article, on any number of cores:
#align(center, block(above: 0.9em, text(size: 9.5pt, `snakemake --cores 8 --configfile design.json`)))
