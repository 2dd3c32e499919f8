<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="categorizedSymbol" attr="basis">
    <categories>
      <category value="table" symbol="0" label="Zone by Table 3.0.1" render="true"/>
      <category value="calculated" symbol="1" label="Zone by calculation" render="true"/>
      <category value="agreed" symbol="5" label="Zone by the station's own distance" render="true"/>
      <category value="passive" symbol="2" label="Towers, by eq. 4.1.2" render="true"/>
      <category value="appendix_b" symbol="3" label="Towers, by Appendix B" render="true"/>
      <category value="unchecked" symbol="4" label="Zone drawn as a precaution" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="230,159,0,45"/>
          <prop k="outline_color" v="230,159,0,255"/>
          <prop k="outline_width" v="0.3"/>
          <prop k="outline_style" v="solid"/>
        </layer>
      </symbol>
      <symbol name="1" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="0,114,178,35"/>
          <prop k="outline_color" v="0,114,178,255"/>
          <prop k="outline_width" v="0.3"/>
          <prop k="outline_style" v="dash"/>
        </layer>
      </symbol>
      <symbol name="2" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="204,121,167,0"/>
          <prop k="outline_color" v="204,121,167,255"/>
          <prop k="outline_width" v="0.4"/>
          <prop k="outline_style" v="dot"/>
        </layer>
      </symbol>
      <symbol name="3" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="204,121,167,20"/>
          <prop k="outline_color" v="204,121,167,255"/>
          <prop k="outline_width" v="0.4"/>
          <prop k="outline_style" v="dash dot"/>
        </layer>
      </symbol>
      <symbol name="4" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="120,120,120,35"/>
          <prop k="outline_color" v="120,120,120,255"/>
          <prop k="outline_width" v="0.3"/>
          <prop k="outline_style" v="dot"/>
        </layer>
      </symbol>
      <symbol name="5" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="0,158,115,35"/>
          <prop k="outline_color" v="0,158,115,255"/>
          <prop k="outline_width" v="0.5"/>
          <prop k="outline_style" v="solid"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
