<qgis version="3.22" styleCategories="Symbology">
  <pipe>
    <rasterrenderer type="paletted" band="1" opacity="1">
      <colorPalette>
        <paletteEntry value="1" color="#faf6e6" alpha="255" label="Farmland"/>
        <paletteEntry value="2" color="#e4ecc8" alpha="255" label="Grassland"/>
        <paletteEntry value="3" color="#a9c9a0" alpha="255" label="Forest"/>
        <paletteEntry value="4" color="#c9a9a0" alpha="255" label="Village"/>
        <paletteEntry value="5" color="#b5d6ee" alpha="255" label="Water"/>
      </colorPalette>
    </rasterrenderer>
  </pipe>
</qgis>
