# Who is mailed each document, by the document's date. cnd.yaml gives each role its addresses.
# `publico` is no duty: the resolution has those reports published on the web, and names nobody.
version: 1
documents:
  aviso-creg:
    reference: CREG 209/2020 art. 3
    values: {2020-10-29: [creg]}
  supuestos-propuestos:
    reference: CREG 209/2020, annex, section 2. A reading, since it names CREG's Comité de Expertos
    values: {2020-10-29: [creg]}
  tabla-termica:
    reference: CREG 209/2020, annex, section 5
    values: {2020-10-29: [mme, creg]}
  informe-diario:
    reference: CREG 209/2020, annex, sections 4 and 5
    values: {2020-10-29: [mme, creg]}
  informe-mensual:
    reference: CREG 209/2020 art. 4.i
    values: {2020-10-29: [publico]}
  informe-martes:
    reference: CREG 209/2020 art. 4.ii and 4.iii
    values: {2020-10-29: [publico]}
  informe-viernes:
    reference: CREG 209/2020 art. 4.iii
    values: {2020-10-29: [publico]}
