"""Made-up files in the formats of the four downloads that docs/yeast.md starts from."""

import zipfile

GENES = 520
CLASSES = {
    **dict.fromkeys(["Cellular_organisms", "Euk_Archaea", "Euk+Bac", "Eukaryota"], 0),
    **{"Opisthokonta": 1, "Dikarya": 2, "Ascomycota": 3, "Saccharomyceta": 4},
}
BIOGRID_COLUMNS = (
    "#BioGRID Interaction ID,Entrez Gene Interactor A,Entrez Gene Interactor B,BioGRID ID Interactor A,"
    "BioGRID ID Interactor B,Systematic Name Interactor A,Systematic Name Interactor B,Official Symbol Interactor A,"
    "Official Symbol Interactor B,Synonyms Interactor A,Synonyms Interactor B,Experimental System,"
    "Experimental System Type,Author,Publication Source,Organism ID Interactor A,Organism ID Interactor B,Throughput,"
    "Score,Modification,Qualifications,Tags,Source Database,SWISS-PROT Accessions Interactor A,"
    "TREMBL Accessions Interactor A,REFSEQ Accessions Interactor A,SWISS-PROT Accessions Interactor B,"
    "TREMBL Accessions Interactor B,REFSEQ Accessions Interactor B"
)


def symbol(gene):
    # Real symbols hold such marks too.
    return {0: "ADE5,7", 1: "MF(ALPHA)1", 2: "IMP2'"}.get(gene, f"GEN{gene}")


def orf(gene):
    return f"YAL{gene:03}W"


def accession(gene):
    return f"P{gene:05}"


def table(rows, delimiter="\t"):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


def interaction(number, a, b, taxon=559292):
    names = [number, a, b, a, b, orf(a), orf(b), symbol(a), symbol(b), "-", "-"]
    evidence = ["Two-hybrid", "physical", "-", "PUBMED:1", 559292, taxon, "Low Throughput", *"----", "BIOGRID"]
    return [*names, *evidence, accession(a), "-", "-", accession(b), "-", "-"]


def imitate(folder):
    """Writes the downloads, and returns the rows of each table that the tutorial should make of them."""
    # A ring lattice, which no model fits. Nor does any fit a real interactome.
    edges = [(gene, (gene + step) % GENES) for gene in range(GENES) for step in [1, 2]]
    rows = [interaction(number, *edge) for number, edge in enumerate(edges)]
    # The other three files name this gene too, though it is not yeast's.
    stranger = GENES
    rows.append(interaction(len(rows), 0, stranger, taxon=9606))
    with zipfile.ZipFile(folder / "BIOGRID-MV-Physical-LATEST.tab3.zip", "w") as archive:
        archive.writestr("BIOGRID-MV-Physical-5.0.0.tab3.txt", table([BIOGRID_COLUMNS.split(","), *rows]))

    complexes = {f"Complex {first}, type A": range(first, first + 3) for first in range(0, 90, 3)}
    rows = [["#Complex ac", "Recommended name", *"-" * 16, "Expanded participant list"]]
    for number, (name, genes) in enumerate(complexes.items()):
        members = "{}(1)|{}-PRO_0000000001(2)|CHEBI:29105(0)|{}(0)|{}(1)".format(*map(accession, [*genes, stranger]))
        rows.append([f"CPX-{number}", name, *"-" * 16, members])
    (folder / "559292.tsv").write_text(table(rows))

    ohnologs = [(gene, gene + 100) for gene in range(60)]
    tracks = [*([orf(a), orf(b)] for a, b in ohnologs), [orf(70), "---"], [orf(71), orf(stranger)]]
    (folder / "Pillars.tab").write_text(table([*["---"] * 11, a, *["---"] * 9, b, *["---"] * 11] for a, b in tracks))

    ages = {gene: list(CLASSES)[gene % len(CLASSES)] for gene in range(40)}
    rows = [[accession(gene), *[0.0] * 8, age, 10] for gene, age in [*ages.items(), (stranger, "Dikarya")]]
    (folder / "main_YEAST.csv").write_text(table([["", *CLASSES, "modeAge", "NumDBsContributing"], *rows], ","))

    return {
        "complexes.tsv": [f"{name}\t{symbol(gene)}" for name, genes in complexes.items() for gene in genes],
        "ohnologs.tsv": [f"{symbol(a)}\t{symbol(b)}" for a, b in ohnologs],
        "classes.tsv": [f"{symbol(gene)}\t{CLASSES[age]}" for gene, age in ages.items()],
    }
