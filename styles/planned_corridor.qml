<qgis version="3.22" styleCategories="Symbology">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="0.7" classificationMin="0" classificationMax="10">
      <rastershader>
        <colorrampshader colorRampType="DISCRETE" classificationMode="1" clip="0">
          <item value="1" color="#e08214" alpha="255" label="Up to 1 % dearer"/>
          <item value="2" color="#fdb863" alpha="255" label="Up to 2 % dearer"/>
          <item value="5" color="#fee0b6" alpha="255" label="Up to 5 % dearer"/>
          <item value="10" color="#f7f0e4" alpha="255" label="Up to 10 % dearer"/>
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>
