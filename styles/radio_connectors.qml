<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="categorizedSymbol" attr="verdict" symbollevels="1">
    <categories>
      <category value="fail" symbol="0" label="Fail" render="true"/>
      <category value="unchecked" symbol="1" label="Unchecked" render="true"/>
      <category value="pass_by_calc" symbol="2" label="Pass by calculation" render="true"/>
      <category value="pass" symbol="3" label="Pass" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine" pass="2">
          <prop k="line_color" v="213,94,0,255"/>
          <prop k="line_width" v="0.5"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
        <layer class="MarkerLine" pass="2">
          <prop k="placement" v="firstvertex"/>
          <prop k="rotate" v="1"/>
          <symbol name="@0@1" type="marker">
            <layer class="SimpleMarker" pass="2">
              <prop k="name" v="filled_arrowhead"/>
              <prop k="angle" v="180"/>
              <prop k="color" v="213,94,0,255"/>
              <prop k="outline_style" v="no"/>
              <prop k="size" v="3.4"/>
            </layer>
          </symbol>
        </layer>
        <layer class="MarkerLine">
          <prop k="placement" v="lastvertex"/>
          <prop k="rotate" v="1"/>
          <symbol name="@0@2" type="marker">
            <layer class="SimpleMarker">
              <prop k="name" v="filled_arrowhead"/>
              <prop k="angle" v="0"/>
              <prop k="color" v="213,94,0,255"/>
              <prop k="outline_style" v="no"/>
              <prop k="size" v="3.4"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol name="1" type="line">
        <layer class="SimpleLine" pass="1">
          <prop k="line_color" v="90,90,90,255"/>
          <prop k="line_width" v="0.3"/>
          <prop k="line_style" v="dot"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
        <layer class="MarkerLine" pass="1">
          <prop k="placement" v="firstvertex"/>
          <prop k="rotate" v="1"/>
          <symbol name="@1@1" type="marker">
            <layer class="SimpleMarker" pass="1">
              <prop k="name" v="filled_arrowhead"/>
              <prop k="angle" v="180"/>
              <prop k="color" v="90,90,90,255"/>
              <prop k="outline_style" v="no"/>
              <prop k="size" v="3.4"/>
            </layer>
          </symbol>
        </layer>
        <layer class="MarkerLine">
          <prop k="placement" v="lastvertex"/>
          <prop k="rotate" v="1"/>
          <symbol name="@1@2" type="marker">
            <layer class="SimpleMarker">
              <prop k="name" v="filled_arrowhead"/>
              <prop k="angle" v="0"/>
              <prop k="color" v="90,90,90,255"/>
              <prop k="outline_style" v="no"/>
              <prop k="size" v="3.4"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol name="2" type="line">
        <layer class="SimpleLine" pass="1">
          <prop k="line_color" v="0,114,178,255"/>
          <prop k="line_width" v="0.4"/>
          <prop k="line_style" v="dash"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
        <layer class="MarkerLine" pass="1">
          <prop k="placement" v="firstvertex"/>
          <prop k="rotate" v="1"/>
          <symbol name="@2@1" type="marker">
            <layer class="SimpleMarker" pass="1">
              <prop k="name" v="filled_arrowhead"/>
              <prop k="angle" v="180"/>
              <prop k="color" v="0,114,178,255"/>
              <prop k="outline_style" v="no"/>
              <prop k="size" v="3.4"/>
            </layer>
          </symbol>
        </layer>
        <layer class="MarkerLine">
          <prop k="placement" v="lastvertex"/>
          <prop k="rotate" v="1"/>
          <symbol name="@2@2" type="marker">
            <layer class="SimpleMarker">
              <prop k="name" v="filled_arrowhead"/>
              <prop k="angle" v="0"/>
              <prop k="color" v="0,114,178,255"/>
              <prop k="outline_style" v="no"/>
              <prop k="size" v="3.4"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol name="3" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="130,130,130,255"/>
          <prop k="line_width" v="0.2"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="if(abs(margin_m) &lt; 2, floor(distance_m), round(distance_m)) || ' m' || coalesce(if(margin_m &lt; 0, ' &lt; ', ' ≥ ') || ceil(required_m) || ' m', '')" isExpression="1"
                  fontFamily="Noto Sans CJK SC" fontSize="8" fontWeight="50" textColor="70,70,70,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <text-format autoWrapLength="28" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
      <placement placement="6" dist="2" priority="9" geometryGeneratorEnabled="1" geometryGeneratorType="PointGeometry" geometryGenerator="centroid($geometry)"/>
      <rendering drawLabels="1" obstacle="1"/>
    </settings>
  </labeling>
</qgis>
